import { useEffect, useRef, useState } from "react";
import type { NodeResource } from "../../client/index.ts";
import { selection } from "../actions/scene.ts";
import { attempt, useStore } from "../kit/index.ts";
import { arrivals } from "./reveal.ts";
import type { Rows } from "./rows.ts";

/** `only` is a plain click, `toggle` one with Ctrl, `range` one with Shift; `none` moves the cursor alone. */
export type Pick = "only" | "toggle" | "range" | "none";

export interface Picking {
  readonly cursor: number;
  readonly selected: ReadonlySet<string>;
  pick(index: number, how: Pick): void;
  pickAll(): void;
}

/** The selection of a listing, as file managers have it. */
export function usePicking(rows: Rows, scrollTo: (index: number) => void): Picking {
  const [cursor, setCursor] = useState(0);
  const anchor = useRef(0);
  const latest = useRef(0);
  const selected = useStore(selection);
  const arrived = useStore(arrivals);

  function select(first: number, last: number): void {
    latest.current += 1;
    const turn = latest.current;
    const here = first === last && rows.at(first);
    if (here) return void selection.set([here]);
    void attempt(async () => {
      const nodes = await rows.between(first, last);
      if (turn === latest.current) selection.set(nodes);
    });
  }

  function pick(index: number, how: Pick): void {
    const node = rows.at(index);
    setCursor(index);
    scrollTo(index);
    if (how === "range") select(Math.min(anchor.current, index), Math.max(anchor.current, index));
    if (how === "range" || how === "none") return;
    anchor.current = index;
    if (how === "only") select(index, index);
    else if (node) selection.set(toggled(selection.get(), node));
  }

  useEffect(
    () => () => {
      latest.current += 1;
      selection.set([]);
    },
    [],
  );

  // The selection follows its nodes as they change, and lets go of those that leave.
  const seenAt = useRef(new Map<string, number>());
  useEffect(() => {
    const now = selection.get();
    const next = now.flatMap((node) => {
      const index = rows.indexOf(node.id);
      if (index >= 0) seenAt.current.set(node.id, index);
      if (index >= 0) return rows.at(index) ?? node;
      const before = seenAt.current.get(node.id);
      return before !== undefined && (rows.at(before) || before >= rows.count) ? [] : node;
    });
    if (next.length !== now.length || next.some((node, index) => node !== now[index])) selection.set(next);
  });

  const soughtAmong = useRef(0);
  useEffect(() => {
    const last = arrived.at(-1);
    if (!last || rows.isPending) return;
    const index = rows.indexOf(last);
    if (index < 0) {
      // New things come last. One that never turns up must not hold the list at its end.
      if (soughtAmong.current !== rows.count) scrollTo(rows.count - 1);
      soughtAmong.current = rows.count;
      return;
    }
    soughtAmong.current = 0;
    arrivals.set([]);
    anchor.current = index;
    setCursor(index);
    scrollTo(index);
    selection.set(arrived.flatMap((id) => rows.at(rows.indexOf(id)) ?? []));
  });

  return {
    cursor: Math.max(0, Math.min(cursor, rows.count - 1)),
    selected: new Set(selected.map(({ id }) => id)),
    pick,
    pickAll: () => select(0, rows.count - 1),
  };
}

/** Whatever the order of the clicks, the selection is in the order of the folder. */
function toggled(nodes: readonly NodeResource[], node: NodeResource): NodeResource[] {
  const others = nodes.filter(({ id }) => id !== node.id);
  if (others.length < nodes.length) return others;
  return [...others, node].sort((a, b) => Number(a.order > b.order) - Number(a.order < b.order));
}
