// The content repository's model, for the web editor's own pages. It is not among the package's exports.

export type { ListedReference, References } from "../../projections/content/list-references.ts";
export type { NodeType, PropertyDefinition } from "../../projections/content/model/node-type.ts";
export {
  type ContentProperty,
  MIXIN_TYPES,
  PRIMARY_TYPE,
  propertiesOf,
  slotsOf,
  typeNamesOf,
} from "../../projections/content/model/properties.ts";
export { isReference, VALUE_TYPES, type ValueType } from "../../projections/content/model/values.ts";
