import { lockInForce } from "../../domain/clock.ts";
import { type AccessContext, holds } from "../../domain/rights/access.ts";
import { needToDelete, needToEdit, needToRename, needToTake } from "../../domain/rights/actions.ts";
import { threadOf } from "../../domain/threads/thread-of.ts";
import { isInConversation, mayBeCopied } from "../../domain/tree/capabilities.ts";
import { opened } from "../../domain/tree/locate.ts";
import type { Node } from "../../domain/tree/node.ts";
import { isClosedTo } from "../bbs/check-event.ts";
import type { KindManifest } from "../editor.ts";
import type { ActionDescription } from "./resources.ts";

/** What the caller may do with a node, by the same checks that the deciders make. */
export function actionsOn(
  asker: AccessContext,
  node: Node,
  kind: KindManifest | undefined,
  holdsNodes: boolean,
): ActionDescription[] {
  const inner = opened(asker, node);
  const mayOpen = holds(asker, "observer", inner);
  const isSysop = holds(asker, "sysop", node);
  const isManager = holds(asker, "manager", node);
  const mayDelete = !needToDelete(asker, node);
  const isClosed = isInConversation(node) && isClosedTo(asker, threadOf(node), node);
  const lock = lockInForce(node, new Date().toISOString());
  const isHolder = lock?.holder === asker.caller.account;

  const core: [name: string, label: string, allowed: boolean][] = [
    ["open", "Open", mayOpen],
    ["edit", "Edit", kind?.body !== undefined && !isClosed && !needToEdit(asker, node)],
    ["rename", "Rename", !isClosed && !needToRename(asker, node)],
    ["move", "Cut", kind !== undefined && !needToTake(asker, node, "Moving")],
    ["copy", "Copy", kind !== undefined && mayOpen && node.parent !== null && mayBeCopied(node)],
    ["link", "Copy as link", mayOpen && node.parent !== null],
    ["paste", "Paste", holdsNodes && holds(asker, "sysop", inner)],
    ["delete", "Delete", mayDelete && !node.target],
    ["unlink", "Remove link", mayDelete && node.target !== undefined],
    ["lock", "Lock", isSysop && !lock],
    ["unlock", isHolder ? "Unlock" : "Break lock", lock !== undefined && (isHolder || isManager)],
    ["history", "History", isSysop],
    ["delegate", "Delegate", isManager],
    ["properties", "Properties", true],
  ];
  const own = (kind?.actions ?? []).flatMap(({ name, label, level, command: commandFor }) => {
    // An editor works on a copy: nothing that it does to the node reaches the site.
    const command = holds(asker, level, node) ? commandFor(structuredClone(node)) : undefined;
    return command ? [{ name, label, command }] : [];
  });
  return [...core.flatMap(([name, label, allowed]) => (allowed ? [{ name, label }] : [])), ...own];
}
