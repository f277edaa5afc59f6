import { UserRoundKey } from "lucide-react";
import type { ReactNode } from "react";
import type { NodeResource } from "../../client/index.ts";
import { showNodeMenu } from "../actions/context-menu.tsx";
import { Screen } from "../frame/screen.tsx";
import { Empty } from "../kit/index.ts";
import { AREA_COLUMNS } from "../listing/columns.tsx";
import { Listing } from "../listing/listing.tsx";
import type { ListingProps } from "../listing/listing-props.ts";
import { useListedRows } from "../listing/rows.ts";
import { client } from "../window/client.ts";
import { openNode } from "../window/location.ts";
import { NodeToolbar } from "./toolbar.tsx";

// Lists of nodes from all over the site. They can be worked on as they can in their own folders.

export const ANYWHERE: Pick<ListingProps, "draggable" | "onOpen" | "onMenu"> = {
  draggable: true,
  onOpen: ({ id }) => openNode(id),
  onMenu: (at, targets) => showNodeMenu(at, { targets, origin: "list" }),
};

export function AreasScreen(): ReactNode {
  const rows = useListedRows(["areas"], client.list<NodeResource>("/me/areas"));
  return (
    <Screen
      title="My areas"
      about="What has been delegated to you, wherever it is."
      icon={<UserRoundKey />}
      fills
    >
      <NodeToolbar isListing />
      <Listing
        label="My areas"
        rows={rows}
        columns={AREA_COLUMNS}
        empty={
          <Empty icon={UserRoundKey} title="Nothing has been delegated to you">
            When a manager hands you an area, it appears here.
          </Empty>
        }
        {...ANYWHERE}
      />
    </Screen>
  );
}
