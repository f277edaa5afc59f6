import { Type } from "typebox";
import type { Property, PropertyPage } from "./editor.ts";

type Properties = Readonly<Record<string, Property>>;

/** The three pages of every catalog node, with a kind's own properties added to them. */
export function catalogPages(own: { general?: Properties; sysop?: Properties } = {}): PropertyPage[] {
  return [
    { id: "general", title: "General", properties: { description, ...own.general, goWord, icon } },
    { id: "context", title: "Context", properties: { category, language, topics, price } },
    {
      id: "sysop",
      title: "Sysop",
      properties: { ...own.sysop, notes, requiresReview, holdWords, holdDomains },
    },
  ];
}

const description: Property = { schema: Type.String({ title: "Description", "x-lines": 3 }) };

export const goWord: Property = {
  schema: Type.String({
    title: "Go word",
    description: "One word that leads here from anywhere on the site.",
    pattern: "^[^\\s/\\p{Cc}]+$",
    maxLength: 64,
  }),
  write: "manager",
  unique: true,
};

const icon: Property = {
  schema: Type.String({ title: "Icon", description: "An icon's name, such as film or star.", maxLength: 64 }),
  write: "manager",
};

const category: Property = { schema: Type.String({ title: "Category", maxLength: 255 }) };

const language: Property = {
  schema: Type.String({ title: "Language", description: "Such as en or pt-BR.", maxLength: 64 }),
};

const topics: Property = {
  schema: Type.Array(Type.String({ maxLength: 255 }), { title: "Topics", maxItems: 100 }),
};

const price: Property = {
  schema: Type.Number({ title: "Price", description: "Shown to members, and not charged.", minimum: 0 }),
};

const notes: Property = {
  schema: Type.String({ title: "Notes", description: "Only sysops see these.", "x-lines": 5 }),
  read: "sysop",
};

const requiresReview: Property = {
  schema: Type.Boolean({
    title: "Requires review",
    description: "Sysops' changes here and below must be proposed, and approved by somebody else.",
  }),
  read: "sysop",
  write: "manager",
  unique: true,
};

const holdWords = holdList(
  "Words to hold",
  "A post here or below that has one of these words or phrases waits for a host.",
);
const holdDomains = holdList(
  "Link domains to hold",
  "Likewise for a link to one of these, such as example.com, or to a part of it.",
);

function holdList(title: string, description: string): Property {
  return {
    schema: Type.Array(Type.String({ maxLength: 100 }), { title, description, maxItems: 500 }),
    read: "sysop",
  };
}
