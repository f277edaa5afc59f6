import { type KeyboardEvent, type ReactNode, useEffect } from "react";
import type { NodeResource } from "../../client/index.ts";
import { useStore } from "../kit/index.ts";
import { useNode, useTrail } from "../nodes/queries.ts";
import { currentUrl, nodeIn, usePast } from "../window/location.ts";
import { Branch, expand } from "./branch.tsx";

/** The site from its root, fetched a branch at a time. An area whose way in is hidden stands beside it. */
export function Tree({ areas }: { areas: readonly NodeResource[] }): ReactNode {
  const at = usePast();
  const openId = nodeIn(useStore(currentUrl));
  const root = useNode("root", at);
  const found = useTrail(openId, at);
  const trail = openId ? found : [];

  useEffect(() => {
    const ids = found.map(({ id }) => id);
    for (let depth = 1; depth < ids.length; depth += 1) expand(ids.slice(0, depth).join("/"), true);
  }, [found]);
  const rootId = root.data?.id;
  useEffect(() => {
    if (rootId) expand(rootId, true);
  }, [rootId]);

  const hidden = at === undefined ? areas.filter(({ parent }) => !parent) : [];
  const islands = [...hidden, ...trail.slice(0, 1)].filter(({ path }) => path !== "/");
  const tops = new Map(
    [...(root.data && !root.error ? [root.data] : []), ...islands].map((node) => [node.id, node]),
  );
  if (tops.size === 0) return null;
  return (
    <div role="tree" aria-label="Folders" onKeyDown={moveFocus}>
      {[...tops.values()].map((node, index) => (
        <Branch key={node.id} node={node} way={node.id} depth={0} trail={trail} isTabStop={index === 0} />
      ))}
    </div>
  );
}

/** Up, down, Home, End and typing a letter go through the rows as they stand on the screen. */
function moveFocus(event: KeyboardEvent<HTMLElement>): void {
  if (event.defaultPrevented || event.altKey || event.ctrlKey || event.metaKey) return;
  const rows = [...event.currentTarget.querySelectorAll<HTMLElement>("[role=treeitem]")];
  const index = rows.indexOf(event.target as HTMLElement);
  const levelOf = (row?: HTMLElement): number => Number(row?.ariaLevel);
  const startsWithKey = (row: HTMLElement): boolean => row.textContent.toLowerCase().startsWith(event.key);
  const moves: Record<string, HTMLElement | undefined> = {
    ArrowDown: rows[index + 1],
    ArrowUp: rows[index - 1],
    ArrowRight: levelOf(rows[index + 1]) > levelOf(rows[index]) ? rows[index + 1] : undefined,
    ArrowLeft: rows.slice(0, index).findLast((row) => levelOf(row) < levelOf(rows[index])),
    Home: rows[0],
    End: rows.at(-1),
  };
  const next =
    event.key.length === 1 ? [...rows.slice(index + 1), ...rows].find(startsWithKey) : moves[event.key];
  if (next) event.preventDefault();
  next?.focus();
}
