import { aliasMaker } from "../../commands/nodes/aliases.ts";
import type { Import, Importer } from "../importer.ts";
import { ENCODING } from "../text/decode-text.ts";
import { rootElementOf } from "../xml/read-xml.ts";
import { MoveIn } from "./move-in.ts";
import { WordPressExport } from "./read-export.ts";

/** WXR, the RSS with extensions that WordPress exports. A large site's comes as several files. */
export const wordPressImporter: Importer = {
  name: "wordpress",
  label: "WordPress or bbPress export (WXR)",
  options: [ENCODING],
  takesSeveral: true,

  // A plain feed is claimed too, so that the refusal says what it is.
  recognises: (start) => rootElementOf(start) === "rss",

  async read(file) {
    const whole = await WordPressExport.read(file);
    const aliases = await aliasMaker(file.reading.vault);
    const contents: Import = {
      makes: { kind: "folder" },
      steps: (task) => new MoveIn(task, whole, aliases).steps(),
    };
    return file.source.files ? whole.lines.around(contents) : contents;
  },
};
