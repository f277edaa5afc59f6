import type { JsonObject } from "../../domain/json.ts";
import { excerpt } from "../../domain/refusal.ts";
import { yieldIfBusy } from "../../projections/reading/yield-if-busy.ts";
import { isHeaderLine } from "../csv/header.ts";
import { type Importer, type ImportFile, unreadable } from "../importer.ts";
import { ENCODING } from "../text/decode-text.ts";
import { readingAsOne } from "../text/joined-lines.ts";
import { splitLines } from "../text/lines.ts";
import { mixedLines } from "../text/mixed-lines.ts";
import type { Entry } from "../tree/entry.ts";
import { type Branch, branchAt, emptyOutline, mergeOutline } from "../tree/outline.ts";
import { TreeMerge } from "../tree/tree-merge.ts";
import { type AreaLine, namesIn, parseAreaLine } from "./area-line.ts";

/** A list of message areas: on each line a tag, white space and a description. */
export const areasImporter: Importer = {
  name: "areas",
  label: "Area list (FidoNet or Usenet)",
  options: [ENCODING],
  takesSeveral: true,

  recognises(start, fileName) {
    if (/\.(na|no)$/i.test(fileName)) return true;
    const lines = splitLines(start).filter((line) => parseAreaLine(line));
    if (/\.[ct]sv$/i.test(fileName) || lines.slice(0, 5).some(isHeaderLine)) return false;
    const sure = lines.filter(hasSureTag).length;
    const likely = lines.filter((line) => hasSureTag(line) || /^[a-z\d+_-]+(\t| {2}|\s*$)/.test(line)).length;
    return sure > 0 && likely > lines.length * 0.6;
  },

  read: readingAsOne(async (file) => {
    const outline = await outlineOf(file);
    return {
      steps: (task) => mergeOutline(new TreeMerge(task, { usualKind: "board" }), outline, task.into, entryOf),
    };
  }),
};

/** An echo tag or a dotted group, and not the start of a path. */
function hasSureTag(line: string): boolean {
  const { tag = "", description = "" } = parseAreaLine(line) ?? {};
  const isEchoTag = /^[\p{Lu}\d_.&!'+$-]{2,}$/u.test(tag) && /\p{Lu}/u.test(tag);
  const isGroup = /^[\p{Ll}\d+_-]+(\.[\p{L}\d+_-]+)+$/u.test(tag) && /\p{Ll}/u.test(tag);
  return (isEchoTag || isGroup) && !/(^| )> /.test(description);
}

async function outlineOf(file: ImportFile): Promise<Branch<AreaLine>> {
  const top = emptyOutline<AreaLine>();
  const hierarchyOf = (line: string): string => /^([a-z\d]+)\./.exec(line)?.[1] ?? "";
  for (const [index, text] of (await mixedLines(file, hierarchyOf)).entries()) {
    const area = parseAreaLine(text);
    if (!area) continue;
    const line = index + 1;
    const branch = branchAt(file, top, namesIn(area.tag), line);
    if (branch.row) {
      file.warn(`Line ${line}: ${excerpt(area.tag)} is on line ${branch.line} too, and counts once.`);
    }
    if (!branch.row || area.description !== "") Object.assign(branch, { line, row: area });
    await yieldIfBusy();
  }
  if (!top.children) throw unreadable(1, "The file lists no areas.");
  return top;
}

function entryOf({ name, line, row }: Branch<AreaLine>): Entry {
  if (!row) return { name, line };
  const properties: JsonObject = row.description === "" ? {} : { description: row.description };
  return { name, line, kind: "board", properties: () => properties };
}
