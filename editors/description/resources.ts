import { type Static, Type } from "typebox";
import type { Command } from "../../commands/decision.ts";
import { AnyObject, nullable } from "../../projections/resources.ts";

// What the web editor is told of editors. It builds every menu and sheet from this, and knows no kind.

const CommandResource = Type.Unsafe<Command>({ type: "object", required: ["type"] });

export const PageDescription = Type.Object(
  {
    id: Type.String(),
    title: Type.String(),
    schema: Type.Object({
      type: Type.Literal("object"),
      properties: Type.Record(Type.String(), AnyObject, {
        description: "Each with readOnly, for this caller.",
      }),
      required: Type.Array(Type.String()),
    }),
  },
  { title: "PropertyPage" },
);
export type PageDescription = Static<typeof PageDescription>;

export const KindDescription = Type.Object(
  {
    name: Type.String(),
    label: Type.String(),
    icon: Type.String(),
    appId: Type.Integer(),
    service: Type.String(),
    shape: Type.Enum(["folder", "leaf"]),
    parents: Type.Array(Type.String()),
    body: nullable(Type.Enum(["text", "file"])),
    isNamedBySubject: Type.Boolean({ description: "Its nodes' names are their writers' erasable words." }),
    view: nullable(
      Type.String({ description: "What opening it starts: a module's URL, or bundled:<name>." }),
    ),
  },
  { title: "Kind" },
);
export type KindDescription = Static<typeof KindDescription>;

export const NewEntry = Type.Object(
  {
    service: Type.String(),
    kind: Type.String(),
    label: Type.String(),
    icon: Type.String(),
    defaultName: Type.String(),
    command: CommandResource,
    dataSets: Type.Array(
      Type.Object({
        id: Type.Integer(),
        name: Type.String(),
        private: Type.Boolean(),
        command: CommandResource,
      }),
      { description: "A submenu, if there are several." },
    ),
    pages: Type.Array(PageDescription, { description: "To be filled in before the command is sent." }),
  },
  { title: "NewEntry" },
);
export type NewEntry = Static<typeof NewEntry>;

export const ActionDescription = Type.Object(
  { name: Type.String(), label: Type.String(), command: Type.Optional(CommandResource) },
  { title: "Action", description: "One with a command is an editor's own: choosing it sends that." },
);
export type ActionDescription = Static<typeof ActionDescription>;

export const EditorDescription = Type.Object(
  {
    appId: Type.Integer(),
    service: nullable(Type.String({ description: "null if the node's editor is not loaded." })),
    kind: nullable(KindDescription),
    newMenu: Type.Array(NewEntry),
    actions: Type.Array(ActionDescription),
    pages: Type.Array(PageDescription),
  },
  { title: "NodeEditor" },
);
export type EditorDescription = Static<typeof EditorDescription>;

export const EditorStatus = Type.Object(
  {
    source: Type.String({ description: "`built-in`, or what --editor was given." }),
    appId: nullable(Type.Integer()),
    service: nullable(Type.String()),
    kinds: Type.Array(Type.String()),
    state: Type.Enum(["loaded", "faulty", "skipped", "missing"], {
      description:
        "faulty: its code has thrown. skipped: it could not be loaded. missing: its nodes are here, and it is not.",
    }),
    error: Type.Optional(Type.String()),
  },
  { title: "EditorStatus" },
);
export type EditorStatus = Static<typeof EditorStatus>;
