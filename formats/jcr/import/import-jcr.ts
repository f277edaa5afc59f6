import type { FormatOption } from "../../format.ts";
import type { Importer } from "../../importer.ts";
import { ENCODING } from "../../text/decode-text.ts";
import { importSteps } from "./import-steps.ts";
import { COLLISION_CHOICES } from "./match-nodes.ts";
import { outlineOf } from "./outline.ts";

const UUIDS: FormatOption = {
  name: "uuids",
  description:
    "When a UUID belongs to a node elsewhere: refuse (the default), give a new one, or replace that node",
  choices: COLLISION_CHOICES,
};

/** Either view, whichever name it is asked for by: the file's first element tells them apart. */
export const jcrImporter: Importer = {
  name: "jcr",
  label: "JCR XML (system or document view)",
  options: [UUIDS, ENCODING],
  recognises: (start) => /^\s*<(\?xml|!--|!DOCTYPE|[\p{L}_][\p{L}\p{N}_:.-]*[\s/>])/iu.test(start),

  async read(file) {
    const outline = await outlineOf(file);
    return { steps: (task) => importSteps(task, outline) };
  },
};

export const jcrDocumentImporter: Importer = {
  ...jcrImporter,
  name: "jcr-document",
  label: "JCR XML (document view)",
  recognises: () => false,
};
