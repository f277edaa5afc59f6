import { sameJson } from "../../domain/json.ts";
import { excerpt, orThrow, Refused, refuse } from "../../domain/refusal.ts";
import { needAdministrator } from "../../domain/rights/actions.ts";
import type { NodeType } from "../../editors/content/model/node-type.ts";
import { typeNamed } from "../../editors/content/model/type-registry.ts";
import { yieldIfBusy } from "../../projections/reading/yield-if-busy.ts";
import type { Importer, ImportFile } from "../importer.ts";
import { unreadable } from "../importer.ts";
import { ENCODING, textOf } from "../text/decode-text.ts";
import { readingAsOne } from "../text/joined-lines.ts";
import { stepFor } from "../tree/entry.ts";
import { nodeTypeOf } from "./node-type-of.ts";
import { parseCnd } from "./parse-cnd.ts";

/** The whole file is held in memory. The largest in use have a few hundred kilobytes. */
const MOST_BYTES = 4 * 1024 * 1024;

interface Defined {
  readonly line: number;
  readonly type: NodeType;
}

export const cndImporter: Importer = {
  name: "cnd",
  label: "JCR node types (CND)",
  options: [ENCODING],
  takesSeveral: true,
  isSiteWide: true,

  recognises(start, fileName) {
    const code = start.replace(/\/\*[\s\S]*?(?:\*\/|(?![\s\S]))|^[ \t]*\/\/.*/gm, "").trimStart();
    return (
      /\.cnd$/i.test(fileName) ||
      /^(<\s*['"]?[\w.-]+['"]?\s*=\s*['"]|\[\s*['"]?[\w.-]+:[\w.-]+['"]?\s*\]|\[\w+\]\s*(>|mixin|[-+] ))/.test(
        code,
      )
    );
  },

  read: readingAsOne(async (file) => {
    orThrow(needAdministrator(file.reading, "Importing node types"));
    if (file.source.size > MOST_BYTES)
      throw new Refused(refuse("too-large", "The file is too large: the limit for node types is 4 MiB."));
    let text = "";
    for await (const piece of textOf(file)) text += piece;

    const types = new Map<string, Defined>();
    for (const found of parseCnd(text)) {
      const { name, line } = found;
      const twin = types.get(name);
      if (twin) throw unreadable(line, `${excerpt(name)} is defined on line ${twin.line} too.`);
      if (/^(nt|mix|jcr):/.test(name)) file.passOver("the standard's own types");
      else types.set(name, { line, type: nodeTypeOf(file, found) });
      await yieldIfBusy();
    }
    const ordered = supertypesFirst(file, types);
    return {
      async *steps({ reading, tally }) {
        for (const { line, type } of ordered) {
          const present = typeNamed(reading.site, type.name);
          const outcome = present ? (sameJson(present, type) ? "skipped" : "updated") : "created";
          tally[outcome] += 1;
          if (outcome !== "skipped") yield stepFor({ line }, { type: "DefineNodeType", ...type });
        }
      },
    };
  }),
};

function supertypesFirst({ reading }: ImportFile, types: ReadonlyMap<string, Defined>): Set<Defined> {
  const ordered = new Set<Defined>();
  const place = (one: Defined, depth: number): void => {
    if (ordered.has(one)) return;
    if (depth > 100)
      throw unreadable(
        one.line,
        `${excerpt(one.type.name)} inherits from itself, or through more than 100 types.`,
      );
    for (const name of one.type.supertypes ?? []) {
      const supertype = types.get(name);
      if (supertype) place(supertype, depth + 1);
      else if (!typeNamed(reading.site, name))
        throw unreadable(one.line, `The supertype ${excerpt(name)} is neither in the file nor on the site.`);
    }
    ordered.add(one);
  };
  for (const one of types.values()) place(one, 0);
  return ordered;
}
