// biome-ignore-all lint/a11y/useSemanticElements: rows are placed one by one, which a table does not allow
// biome-ignore-all lint/a11y/useFocusableInteractive: the grid holds the focus, and names its active row
import { useVirtualizer } from "@tanstack/react-virtual";
import { type KeyboardEvent, type MouseEvent, type ReactNode, useEffect, useId, useState } from "react";
import { isMenuKey } from "../actions/context-menu.tsx";
import { dropZone } from "../actions/dragging.ts";
import { selection } from "../actions/scene.ts";
import { attempt, counted, Failure, Loading, sizeOf, useStore } from "../kit/index.ts";
import { layout } from "../window/preferences.ts";
import type { Column } from "./columns.tsx";
import { Item } from "./item.tsx";
import { handleKey } from "./keys.ts";
import type { ListingProps } from "./listing-props.ts";
import { usePicking } from "./picking.ts";
import type { Rows } from "./rows.ts";

const HEAD = 30;
const LINE = matchMedia("(pointer: coarse)").matches ? 44 : 30;
const TILE = { width: 116, height: 108 };

/** Nodes as a details list or as icons. Only what is in view is drawn. */
export function Listing(props: ListingProps): ReactNode {
  const { label, rows, columns, parent, empty, onOpen, onMenu } = props;
  const id = useId();
  const asIcons = useStore(layout) === "icons";
  const [scroller, setScroller] = useState<HTMLDivElement | null>(null);
  const width = useWidth(scroller);
  const across = asIcons ? Math.max(1, Math.floor(width / TILE.width)) : 1;
  const height = asIcons ? TILE.height : LINE;
  const top = asIcons ? 8 : HEAD;

  const lines = useVirtualizer({
    count: Math.ceil(rows.count / across),
    getScrollElement: () => scroller,
    estimateSize: () => height,
    paddingStart: top,
    scrollPaddingStart: top,
    paddingEnd: 2 * LINE,
    overscan: asIcons ? 2 : 8,
  });
  useEffect(() => lines.measure(), [height]);
  const drawn = lines
    .getVirtualItems()
    .flatMap((line) => Array.from({ length: across }, (_, column) => line.index * across + column))
    .filter((index) => index < rows.count);
  useEffect(() => {
    rows.want(drawn[0] ?? 0, drawn.at(-1) ?? 0);
  });

  const hasRows = rows.count > 0;
  useEffect(() => {
    // Whoever came here by keyboard goes on among the items.
    const isAdrift = document.activeElement?.matches("body, main") && navigator.userActivation.hasBeenActive;
    if (hasRows && isAdrift) scroller?.focus();
  }, [hasRows, scroller]);

  const picking = usePicking(rows, (index) => lines.scrollToIndex(Math.floor(index / across)));
  const open = (index: number): void => {
    const node = rows.at(index);
    if (node) void attempt(() => onOpen(node));
  };

  function onKeyDown(event: KeyboardEvent): void {
    const inView = Math.max(1, Math.floor((scroller?.clientHeight ?? 0) / height) - 1);
    if (isMenuKey(event)) {
      const beside = document.getElementById(`${id}-${picking.cursor}`) ?? event.currentTarget;
      const { left, top } = beside.getBoundingClientRect();
      void attempt(() => onMenu({ x: left + 40, y: top + LINE }, selection.get()));
    } else if (
      rows.count === 0 ||
      !handleKey(event, { rows, picking, columns: across, lines: inView, open })
    ) {
      return;
    }
    event.preventDefault();
  }

  function onBackground(event: MouseEvent): void {
    if (event.target instanceof Element && event.target.closest(".item, button")) return;
    selection.set([]);
    if (event.type !== "contextmenu") return;
    event.preventDefault();
    void attempt(() => onMenu({ x: event.clientX, y: event.clientY }, []));
  }

  if (rows.error) return <Failure error={rows.error} retry={rows.refetch} />;
  const zone = parent && dropZone(() => ({ parent, mark: "inside" }));
  return (
    <>
      {/* biome-ignore lint/a11y/noStaticElementInteractions lint/a11y/useKeyWithClickEvents: the grid has the keys */}
      <div className="listing" onClick={onBackground} onContextMenu={onBackground} {...zone}>
        {rows.count === 0 && (rows.isPending ? <Loading /> : empty)}
        <div
          ref={setScroller}
          role="grid"
          hidden={rows.count === 0}
          className={asIcons ? "items icons" : "items details"}
          tabIndex={0}
          aria-label={label}
          aria-multiselectable
          aria-rowcount={rows.isOpenEnded ? -1 : rows.count + Number(!asIcons)}
          aria-activedescendant={drawn.includes(picking.cursor) ? `${id}-${picking.cursor}` : undefined}
          onKeyDown={onKeyDown}
        >
          <div role="rowgroup" style={{ height: lines.getTotalSize() }}>
            {!asIcons && <Headings columns={columns} />}
            {drawn.map((index) => (
              <Item
                key={rows.at(index)?.id ?? index}
                id={`${id}-${index}`}
                listing={props}
                {...{ index, picking, asIcons, open }}
                box={{
                  top: top + Math.floor(index / across) * height,
                  left: `${((index % across) * 100) / across}%`,
                  width: `${100 / across}%`,
                  height,
                }}
              />
            ))}
          </div>
        </div>
      </div>
      <Status rows={rows} />
    </>
  );
}

function Headings({ columns }: { columns: readonly Column[] }): ReactNode {
  return (
    <div role="row" className="headings" aria-rowindex={1}>
      {[{ heading: "Name", look: "name" }, ...columns].map(({ heading, look }) => (
        <div key={heading} role="columnheader" className={`cell ${look}`}>
          {heading}
        </div>
      ))}
    </div>
  );
}

function Status({ rows }: { rows: Rows }): ReactNode {
  const selected = useStore(selection);
  const bytes = selected.reduce((sum, { content }) => sum + (content?.body?.size ?? 0), 0);
  return (
    <div className="status-bar" role="status">
      {!rows.isPending && <span>{(rows.isOpenEnded ? "More than " : "") + counted(rows.count, "item")}</span>}
      {selected.length > 0 && <span>{selected.length.toLocaleString()} selected</span>}
      {bytes > 0 && <span>{sizeOf(bytes)}</span>}
    </div>
  );
}

function useWidth(element: HTMLElement | null): number {
  const [width, setWidth] = useState(0);
  useEffect(() => {
    const observer = new ResizeObserver(() => setWidth(element?.clientWidth ?? 0));
    if (element) observer.observe(element);
    return () => observer.disconnect();
  }, [element]);
  return width;
}
