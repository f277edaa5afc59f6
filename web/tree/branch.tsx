import { ChevronRight } from "lucide-react";
import { type KeyboardEvent, type MouseEvent, type ReactNode, useEffect, useRef } from "react";
import type { NodeResource } from "../../client/index.ts";
import { isMenuKey, showNodeMenu } from "../actions/context-menu.tsx";
import { dropZone, startDrag } from "../actions/dragging.ts";
import type { Aim } from "../actions/scene.ts";
import { runShortcut } from "../actions/shortcuts.ts";
import { attempt, createStore, useStore } from "../kit/index.ts";
import { Name } from "../listing/rename-box.tsx";
import { renaming } from "../listing/reveal.ts";
import { nameOf } from "../nodes/kinds.ts";
import { Marks, NodeIcon } from "../nodes/node-icon.tsx";
import { useBranches } from "../nodes/queries.ts";
import { openNode, usePast } from "../window/location.ts";

/** By way: the ids from the top down. Through links, one node can be at the end of several. */
const expanded = createStore<ReadonlySet<string>>(new Set());

export function expand(way: string, isOpen: boolean): void {
  if (expanded.get().has(way) === isOpen) return;
  const next = new Set(expanded.get());
  if (isOpen) next.add(way);
  else next.delete(way);
  expanded.set(next);
}

interface Props {
  readonly node: NodeResource;
  readonly way: string;
  readonly depth: number;
  /** The way to the node that is open. */
  readonly trail: readonly NodeResource[];
  readonly isTabStop?: boolean;
}

export function Branch({ node, way, depth, trail, isTabStop }: Props): ReactNode {
  const at = usePast();
  const isOpen = useStore(expanded).has(way) && node.hasChildren;
  const isRenamed = useStore(renaming)?.id === node.id;
  const pages = useBranches(node, at, { enabled: isOpen });
  const row = useRef<HTMLDivElement>(null);

  const isOnTrail =
    way ===
    trail
      .slice(0, depth + 1)
      .map(({ id }) => id)
      .join("/");
  const next = isOnTrail ? trail[depth + 1] : undefined;
  const isUnlisted = next && !pages.items.some(({ id }) => id === next.id);
  // In a long folder, the way to the open node shows even if it is beyond what has been fetched.
  const children = isUnlisted && pages.hasMore ? [...pages.items, next] : pages.items;
  const isCurrent = isOnTrail && (!next || (isUnlisted === true && !pages.hasMore && !pages.isPending));
  const mayOpen = node.hasChildren && (pages.isPending || children.length > 0);
  useEffect(() => {
    if (isCurrent) row.current?.scrollIntoView({ block: "nearest" });
  }, [isCurrent]);

  const aim: Aim = { into: node, targets: [node], origin: "tree" };

  function onKeyDown(event: KeyboardEvent): void {
    const { left, bottom } = event.currentTarget.getBoundingClientRect();
    if (isMenuKey(event)) void attempt(() => showNodeMenu({ x: left + 40, y: bottom }, aim));
    else if (event.altKey || event.ctrlKey || event.metaKey) return void runShortcut(event.nativeEvent, aim);
    else if (event.key === "Enter" || event.key === " ") openNode(node.id);
    else if (event.key === "ArrowRight" && mayOpen && !isOpen) expand(way, true);
    else if (event.key === "ArrowLeft" && mayOpen && isOpen) expand(way, false);
    else return void runShortcut(event.nativeEvent, aim);
    event.preventDefault();
  }

  function onContextMenu(event: MouseEvent): void {
    if (isRenamed) return;
    event.preventDefault();
    void attempt(() => showNodeMenu({ x: event.clientX, y: event.clientY }, aim));
  }

  function onClick({ target }: MouseEvent): void {
    if (mayOpen && (target as Element).closest(".twisty")) expand(way, !isOpen);
    else if (!isRenamed) openNode(node.id);
  }

  return (
    <>
      <div
        ref={row}
        role="treeitem"
        className="tree-row"
        style={indent(depth)}
        tabIndex={isTabStop || isCurrent ? 0 : -1}
        aria-label={nameOf(node)}
        aria-level={depth + 1}
        aria-selected={isCurrent}
        aria-expanded={mayOpen ? isOpen : undefined}
        draggable={at === undefined && !isRenamed && node.parent !== null}
        {...{ onClick, onKeyDown, onContextMenu }}
        onDoubleClick={() => isRenamed || expand(way, !isOpen)}
        onDragStart={(event) => startDrag(event, [node])}
        {...(at === undefined && dropZone(() => ({ parent: node, mark: "inside" })))}
      >
        <span className="twisty">{mayOpen && <ChevronRight />}</span>
        <NodeIcon node={node} />
        <Name node={node} origin="tree" className="clip" />
        <Marks node={node} />
      </div>
      {isOpen &&
        children.map((child) => (
          <Branch key={child.id} node={child} way={`${way}/${child.id}`} depth={depth + 1} trail={trail} />
        ))}
      {isOpen && (pages.hasMore || pages.error) && (
        <button
          type="button"
          role="treeitem"
          className="tree-row muted"
          style={indent(depth + 1)}
          tabIndex={-1}
          aria-level={depth + 2}
          onClick={pages.error ? () => pages.refetch() : pages.more}
        >
          <span className="twisty" />
          {pages.error ? "Could not load. Try again" : "Show more…"}
        </button>
      )}
    </>
  );
}

function indent(depth: number): { paddingLeft: number } {
  return { paddingLeft: 2 + depth * 14 };
}
