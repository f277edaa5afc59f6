import { foldName } from "../../tree/names.ts";
import { none, type SiteEventDescriptor } from "../descriptor.ts";
import { TEXT } from "../field-schemas.ts";

export interface GroupCreated {
  readonly type: "GroupCreated";
  readonly group: string;
}

export const groupCreated: SiteEventDescriptor<GroupCreated> = {
  type: "GroupCreated",
  about: "site",
  description: "A group was made.",
  fields: { group: TEXT },
  access: [],
  content: none,
  evolve: (site, { group }) => site.groups.set(foldName(group), group),

  sentence: ({ group }) => `Created the group ${group}`,
  diff: none,

  decides: none,
  // An empty group does nothing, and none is ever removed.
  reverse: () => ({}),
};
