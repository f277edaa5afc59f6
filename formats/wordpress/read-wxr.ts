import { excerpt } from "../../domain/refusal.ts";
import { unreadable } from "../importer.ts";
import type { TextFile } from "../text/decode-text.ts";
import { readXml } from "../xml/read-xml.ts";
import { withAmpersandsEscaped } from "./bare-ampersands.ts";

/** An element's children that hold only text, by their names with the usual prefixes. */
export type Fields = Readonly<Record<string, string | undefined>>;

/** A child of `<channel>`, such as an item or an author. */
export interface WxrRecord {
  readonly name: string;
  readonly line: number;
  readonly text: string;
  readonly fields: Fields;
  readonly meta: Fields;
  readonly comments: readonly Fields[];
  readonly terms: readonly { readonly domain: string; readonly name: string }[];
}

/** Every version of WXR has the same elements, under a namespace with its number. A file may choose other prefixes. */
const PREFIXES = [
  [/wordpress\.org\/export\/[\d.]+\/excerpt/, "excerpt"],
  [/wordpress\.org\/export\//, "wp"],
  [/purl\.org\/rss\/1\.0\/modules\/content/, "content"],
  [/purl\.org\/dc\/elements/, "dc"],
] as const;
const MOST_DEPTH = 50;

interface Open {
  readonly name: string;
  readonly line: number;
  readonly domain: string;
  text: string;
  readonly children: Open[];
}

/** The records of an export, one at a time. */
export async function* readWxr(file: TextFile): AsyncGenerator<WxrRecord> {
  const mended = { ...file, source: await withAmpersandsEscaped(file.source) };
  yield* readXml<WxrRecord>(mended, {
    isLenient: true,
    listen(parser, emit) {
      const prefixes = new Map<string, string>();
      const path: Open[] = [];
      const addText = (text: string): void => {
        if (path.length > 2) (path.at(-1) as Open).text += text;
      };
      parser.on("opentag", (tag) => {
        const attributes = tag.attributes as Record<string, string>;
        if (path.length === 0 && tag.name !== "rss")
          throw unreadable(parser.line, `A WordPress export starts with <rss>, not ${excerpt(tag.name)}.`);
        if (path.length > MOST_DEPTH)
          throw unreadable(parser.line, "Elements are nested too deeply for a WordPress export.");
        for (const [name, uri] of Object.entries(attributes)) {
          const usual = name.startsWith("xmlns:") && PREFIXES.find(([pattern]) => pattern.test(uri))?.[1];
          if (usual) prefixes.set(name.slice("xmlns:".length), usual);
        }
        const name = tag.name.replace(/^[^:]+(?=:)/, (prefix) => prefixes.get(prefix) ?? prefix);
        path.push({
          name,
          line: parser.line,
          domain: attributes.domain ?? "category",
          text: "",
          children: [],
        });
      });
      parser.on("text", addText);
      parser.on("cdata", addText);
      parser.on("closetag", () => {
        const element = path.pop() as Open;
        if (path.length === 2) emit(recordOf(element));
        else if (path.length > 2) path.at(-1)?.children.push(element);
      });
    },
  });
}

function recordOf(element: Open): WxrRecord {
  const named = (name: string): Open[] => element.children.filter((child) => child.name === name);
  const pairs = named("wp:postmeta")
    .map(fieldsOf)
    .map((meta) => [meta["wp:meta_key"], meta["wp:meta_value"]]);
  return {
    name: element.name,
    line: element.line,
    text: element.text.trim(),
    fields: fieldsOf(element),
    meta: Object.fromEntries(pairs),
    comments: named("wp:comment").map(fieldsOf),
    terms: named("category").map(({ domain, text }) => ({ domain, name: text.trim() })),
  };
}

function fieldsOf({ children }: Open): Fields {
  return Object.fromEntries(children.map(({ name, text }) => [name, text.trim()]));
}
