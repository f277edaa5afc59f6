import { readFileSync } from "node:fs";
import { join } from "node:path";
import { convert } from "html-to-text";
import { SaxesParser } from "saxes";

/** The questions and answers of a Stack Exchange dump, as plain text. An answer has the `question` that it is to. */
export function postsOfDump(folder) {
  const rows = [];
  const parser = new SaxesParser();
  parser.on("opentag", ({ name, attributes }) => name === "row" && rows.push(attributes));
  parser.write(readFileSync(join(folder, "Posts.xml"), "utf8").replace(/^\uFEFF/, "")).close();
  const options = { wordwrap: false, selectors: [{ selector: "a", options: { ignoreHref: true } }] };
  return rows
    .filter(({ PostTypeId }) => PostTypeId === "1" || PostTypeId === "2")
    .map(({ Id, ParentId, Title, Body }) => ({
      id: Id,
      question: ParentId,
      title: Title,
      body: convert(Body, options),
    }));
}
