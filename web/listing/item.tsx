// biome-ignore-all lint/a11y/useSemanticElements: rows are placed one by one, which a table does not allow
// biome-ignore-all lint/a11y/useFocusableInteractive: the grid holds the focus, and names its active row
import type { CSSProperties, DragEvent, MouseEvent, ReactNode } from "react";
import { type Drop, dropZone, startDrag } from "../actions/dragging.ts";
import { clipboard } from "../actions/placing.ts";
import { selection } from "../actions/scene.ts";
import { attempt, useStore } from "../kit/index.ts";
import { mayHold, nameOf } from "../nodes/kinds.ts";
import { Marks, NodeIcon } from "../nodes/node-icon.tsx";
import type { ListingProps } from "./listing-props.ts";
import type { Picking } from "./picking.ts";
import { Name } from "./rename-box.tsx";
import { renaming } from "./reveal.ts";

interface Props {
  readonly id: string;
  readonly index: number;
  readonly listing: ListingProps;
  readonly picking: Picking;
  readonly asIcons: boolean;
  readonly box: CSSProperties;
  open(index: number): void;
}

export function Item({ id, index, listing, picking, asIcons, box, open }: Props): ReactNode {
  const { rows, columns, parent, draggable, onMenu } = listing;
  const node = rows.at(index);
  const held = useStore(clipboard);
  const isRenamed = useStore(renaming)?.id === node?.id;
  const place = { id, role: "row", style: box, "aria-rowindex": index + (asIcons ? 1 : 2) };
  if (!node) {
    return (
      <div {...place} className="item awaited">
        <div role="gridcell" className="cell name" aria-label="Loading" />
      </div>
    );
  }
  const isSelected = picking.selected.has(node.id);

  /** A gesture on an item outside the selection is meant for that item alone. */
  function aimedAt(): ReturnType<typeof selection.get> {
    if (!isSelected) picking.pick(index, "only");
    return selection.get();
  }

  function onClick(event: MouseEvent): void {
    if (isRenamed) return;
    const isTap = event.nativeEvent instanceof PointerEvent && event.nativeEvent.pointerType === "touch";
    const isOnIcon = event.target instanceof Element && event.target.closest(".node-icon");
    // A finger opens with one tap, and selects by tapping the icon.
    if (isTap && !isOnIcon && picking.selected.size === 0) open(index);
    else {
      picking.pick(
        index,
        event.shiftKey ? "range" : event.ctrlKey || event.metaKey || isTap ? "toggle" : "only",
      );
    }
  }

  function onContextMenu(event: MouseEvent): void {
    if (isRenamed) return;
    event.preventDefault();
    void attempt(() => onMenu({ x: event.clientX, y: event.clientY }, aimedAt()));
  }

  /** The middle of an item takes things in; its edges put them before or after it. */
  const dropAt = (event: DragEvent, kinds: readonly string[]): Drop | undefined => {
    const { left, top, width, height } = event.currentTarget.getBoundingClientRect();
    const along = asIcons ? (event.clientX - left) / width : (event.clientY - top) / height;
    const takes = kinds.every((kind) => mayHold(node, kind));
    if (takes && (!parent || (along > 0.25 && along < 0.75))) return { parent: node, mark: "inside" };
    if (!parent) return undefined;
    return along < 0.5
      ? { parent, mark: "before", before: (skipped) => firstFrom(index, skipped) }
      : { parent, mark: "after", before: (skipped) => firstFrom(index + 1, skipped) };
  };

  async function firstFrom(start: number, skipped: ReadonlySet<string>): Promise<string | undefined> {
    const last = Math.min(rows.count - 1, start + skipped.size);
    const following = start > last ? [] : await rows.between(start, last);
    return following.find((sibling) => !skipped.has(sibling.id))?.id;
  }

  return (
    // biome-ignore lint/a11y: the grid holds the focus and the keys, and `place` has the role
    <div
      {...place}
      className="item"
      aria-label={nameOf(node)}
      aria-selected={isSelected}
      data-cursor={index === picking.cursor || undefined}
      data-cut={(held?.isCut && held.nodes.some((cut) => cut.id === node.id)) || undefined}
      draggable={draggable && !isRenamed}
      onClick={onClick}
      onDoubleClick={() => isRenamed || open(index)}
      onContextMenu={onContextMenu}
      onDragStart={(event) => startDrag(event, aimedAt())}
      {...(draggable && dropZone(dropAt))}
    >
      <div role="gridcell" className="cell name">
        <NodeIcon node={node} />
        <Name node={node} origin="list" className="item-name" />
        <span className="marks">
          <Marks node={node} />
        </span>
      </div>
      {!asIcons &&
        columns.map(({ heading, look, cell }) => (
          <div key={heading} role="gridcell" className={`cell ${look}`}>
            {cell(node)}
          </div>
        ))}
    </div>
  );
}
