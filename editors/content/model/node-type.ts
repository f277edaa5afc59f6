import { type Static, Type } from "typebox";
import { VALUE_TYPES } from "./values.ts";

// These shapes are in events, and so a stored format.

export const TypeName = Type.String({
  pattern: "^[\\p{L}_][\\p{L}\\p{N}_.-]*(:[\\p{L}\\p{N}_.-]+)?$",
  maxLength: 255,
  description: "Such as Product or shop:product.",
});

const Plain = Type.Unsafe<string | number | boolean>({ type: ["string", "number", "boolean"] });

export const PropertyDefinition = Type.Object(
  {
    name: Type.String(),
    type: Type.Enum([...VALUE_TYPES]),
    label: Type.Optional(Type.String({ maxLength: 255 })),
    multiple: Type.Optional(Type.Boolean()),
    mandatory: Type.Optional(Type.Boolean()),
    default: Type.Optional(
      Type.Union([Type.Array(Plain), Plain], { description: "Given to a node as it gets the type." }),
    ),
    constraints: Type.Optional(
      Type.Array(Type.String({ maxLength: 500 }), {
        maxItems: 100,
        description: "Each value must meet at least one.",
      }),
    ),
  },
  { additionalProperties: false, title: "PropertyDefinition" },
);
export type PropertyDefinition = Static<typeof PropertyDefinition>;

export const ChildDefinition = Type.Object(
  {
    name: Type.String({
      minLength: 1,
      maxLength: 255,
      description: "* for any name that no other definition has.",
    }),
    types: Type.Optional(
      Type.Array(TypeName, { maxItems: 32, description: "The child must be of all of these." }),
    ),
    mandatory: Type.Optional(Type.Boolean()),
    autoCreatedAs: Type.Optional(
      Type.String({ ...TypeName, description: "The child is made with its parent, in this primary type." }),
    ),
    sameNameSiblings: Type.Optional(Type.Boolean()),
  },
  { additionalProperties: false, title: "ChildDefinition" },
);
export type ChildDefinition = Static<typeof ChildDefinition>;

export const nodeTypeFields = {
  name: TypeName,
  label: Type.Optional(Type.String({ maxLength: 255, description: "What the New menu calls it." })),
  mixin: Type.Optional(Type.Boolean({ description: "It is added to nodes beside their primary type." })),
  abstract: Type.Optional(Type.Boolean({ description: "It serves as a supertype only." })),
  open: Type.Optional(Type.Boolean({ description: "Its nodes may have properties that no type defines." })),
  supertypes: Type.Optional(Type.Array(TypeName, { maxItems: 32, uniqueItems: true })),
  properties: Type.Optional(Type.Array(PropertyDefinition, { maxItems: 200 })),
  children: Type.Optional(
    Type.Array(ChildDefinition, {
      maxItems: 200,
      description: "What its nodes may hold. Without it, anything.",
    }),
  ),
};

export const NodeType = Type.Object(nodeTypeFields, { title: "NodeType" });
export type NodeType = Static<typeof NodeType>;
