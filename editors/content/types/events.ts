import { Type } from "typebox";
import type { EventManifest } from "../../editor.ts";
import { NodeType, TypeName } from "../model/node-type.ts";

const definition: EventManifest["decides"] = ({ data }) => `node type ${data.name}`;

export const TYPE_EVENTS: Readonly<Record<string, EventManifest>> = {
  NodeTypeDefined: {
    description: "An administrator defined a type of content node, or changed one.",
    data: Type.Object({ name: TypeName, from: Type.Union([NodeType, Type.Null()]), to: NodeType }),
    sentence: ({ data }) => `${data.from ? "Changed" : "Defined"} the node type ${data.name}`,
    decides: definition,
    inverse: ({ data }) =>
      data.from
        ? { type: "DefineNodeType", ...(data.from as NodeType), expected: data.to }
        : { type: "RemoveNodeType", name: data.name },
  },
  NodeTypeRemoved: {
    description: "An administrator removed a type of content node.",
    data: Type.Object({ name: TypeName, from: NodeType }),
    sentence: ({ data }) => `Removed the node type ${data.name}`,
    decides: definition,
    inverse: ({ data }) => ({ type: "DefineNodeType", ...(data.from as NodeType), expected: null }),
  },
};
