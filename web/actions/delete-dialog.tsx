import { useQuery } from "@tanstack/react-query";
import type { ReactNode } from "react";
import type { Command, NodeResource } from "../../client/index.ts";
import { counted, FormDialog, ReasonField } from "../kit/index.ts";
import { isLink } from "../nodes/kinds.ts";
import { inWords, NodeList } from "../nodes/node-list.tsx";
import { client } from "../window/client.ts";
import { currentUrl, go, nodeAddress, nodeIn } from "../window/location.ts";
import { selection } from "./scene.ts";
import { send } from "./send.ts";

export function DeleteDialog({ nodes }: { nodes: readonly NodeResource[] }): ReactNode {
  const areLinks = nodes.every(isLink);
  const what = inWords(nodes);

  async function onSubmit(reason?: string): Promise<void> {
    const commands = nodes.map(
      (node): Command =>
        isLink(node) ? { type: "UnlinkNode", node: node.id } : { type: "DeleteNode", node: node.id },
    );
    await send(commands, { reason, done: `Moved ${what} to the trash.` });
    selection.set([]);
    const open = nodes.find(({ id }) => id === nodeIn(currentUrl.get()));
    if (open) go(nodeAddress(open.parent ?? "root"), { replace: true });
  }

  return (
    <FormDialog
      title={areLinks ? `Remove the link ${what}?` : `Delete ${what}?`}
      action={areLinks ? "Remove link" : "Delete"}
      danger
      onSubmit={({ reason }) => onSubmit(reason)}
    >
      <NodeList nodes={nodes} />
      <p>
        {areLinks ? "Only the link goes to the trash. What it leads to stays." : <WhatGoes nodes={nodes} />} A
        sysop can restore it from there.
      </p>
      <ReasonField />
    </FormDialog>
  );
}

function WhatGoes({ nodes }: { nodes: readonly NodeResource[] }): ReactNode {
  const only = nodes.length === 1 && nodes[0]?.hasChildren ? nodes[0] : undefined;
  const { data } = useQuery({
    queryKey: ["count", only?.id],
    queryFn: () => client.get<{ total: number }>(`/nodes/${only?.id}/children`, { offset: 0, limit: 1 }),
    enabled: only !== undefined,
  });
  if (!data) return "This goes to the trash.";
  return `This goes to the trash with the ${counted(data.total, "item")} in it, and all that is under them.`;
}
