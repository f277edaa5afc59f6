import { openStores } from "../../../stores/open-stores.ts";
import { atEnd } from "../scratch.ts";

/** Opens stores in this process, until the test file ends. */
export async function opened(settings) {
  const stores = await openStores(settings);
  atEnd(() => stores.close());
  return stores;
}

/** The records of one change of `count` events after a position. Their hashes are not a chain. */
export function changeAfter(position, count, data = {}) {
  return Array.from({ length: count }, (_, index) => ({
    position: position + index + 1,
    type: "ThingHappened",
    body: JSON.stringify({ index, count, data }),
    hash: String(position + index + 1).padStart(64, "0"),
  }));
}

/** JSON that BSON, SQL or UTF-8 might refuse or alter. */
export const AWKWARD_JSON = JSON.parse(String.raw`{
  "a.b": 1, "$set": { "$gt": "" }, "nul\u0000name": "nul\u0000value", "": "empty", "%2E": "not a dot",
  "reference": { "$ref": "nodes", "$id": 7 }, "_bsontype": "ObjectId", "_id": [1], "_json": "[",
  "__proto__": { "polluted": true }, "constructor": null, "toBSON": 1, "language": "tlh",
  "half\ud800": "half\udc00", "2": "two", "1": "one", "line\u2028": "😀",
  "numbers": [0, -1, 2147483648, 9007199254740991, 1e300, 0.1], "empty": [[], {}],
  "deep": ${"[".repeat(120)}${"]".repeat(120)}
}`);
