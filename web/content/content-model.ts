// The content repository's model, for the web editor's own pages. It is not among the package's exports.

export type { ListedReference, References } from "../../editors/content/list-references.ts";
export type { NodeType, PropertyDefinition } from "../../editors/content/model/node-type.ts";
export {
  type ContentProperty,
  MIXIN_TYPES,
  PRIMARY_TYPE,
  propertiesOf,
  slotsOf,
  typeNamesOf,
} from "../../editors/content/model/properties.ts";
export { isReference, VALUE_TYPES, type ValueType } from "../../editors/content/model/values.ts";
