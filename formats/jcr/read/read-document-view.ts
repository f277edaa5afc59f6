import { unescapeUnits } from "../escapes.ts";
import { readTypedValue } from "../typed-values.ts";
import type { FileNode, FileProperty, ViewReader } from "./file-node.ts";

/** Text between elements is kept as JCR keeps it: in a child of this name, with this property. */
export const XML_TEXT = "jcr:xmltext";
export const XML_CHARACTERS = "jcr:xmlcharacters";

/** Each element is a node, and each attribute a property. */
export function documentViewReader(emit: (node: FileNode) => void): ViewReader {
  let depth = 0;
  let text = "";
  let textLine = 0;

  const finishText = (): void => {
    if (text.trim() !== "") {
      const characters: FileProperty = { type: "String", multiple: false, values: [text], line: textLine };
      emit({ name: XML_TEXT, depth, line: textLine, properties: new Map([[XML_CHARACTERS, characters]]) });
    }
    text = "";
  };

  return {
    open({ name, attributes, line }) {
      finishText();
      const properties = new Map<string, FileProperty>();
      for (const [attribute, value] of attributes) {
        properties.set(unescapeUnits(attribute), { ...readTypedValue(value), line });
      }
      emit({ name: unescapeUnits(name), depth, line, properties });
      depth += 1;
    },
    text(more, line) {
      text += more;
      textLine = line;
    },
    close() {
      finishText();
      depth -= 1;
    },
  };
}
