import type { KeyboardEvent, ReactNode } from "react";
import { Button, MenuTrigger } from "react-aria-components";
import { createStore, entriesOf, type Groups, MenuPopover, useStore } from "../kit/index.ts";
import { allActions, editorActions, newAction } from "./node-actions.tsx";
import { type Aim, sceneOf } from "./scene.ts";

export interface Point {
  readonly x: number;
  readonly y: number;
}

const shown = createStore<{ readonly at: Point; readonly groups: Groups } | undefined>(undefined);

export function showMenu(at: Point, groups: Groups): void {
  if (entriesOf(groups).length > 0) shown.set({ at, groups });
}

export async function showNodeMenu(at: Point, aim: Aim): Promise<void> {
  const scene = await sceneOf(aim);
  const actions = allActions(scene);
  const { cut, copy, paste, pasteLink } = actions;
  const { rename, remove } = actions;
  const { open, publicPage, delegate, makePublic, makePrivate, lock, history, properties } = actions;
  // A click beside the items is about the folder, but nobody means to delete it that way.
  const isBackground = aim.origin === "title";
  showMenu(at, [
    [open, publicPage, newAction(scene)],
    editorActions(scene),
    isBackground ? [paste, pasteLink] : [cut, copy, paste, pasteLink],
    isBackground ? [] : [rename, remove],
    [delegate, makePublic, makePrivate],
    [lock, history, properties],
  ]);
}

export function isMenuKey({ key, shiftKey }: KeyboardEvent): boolean {
  return key === "ContextMenu" || (key === "F10" && shiftKey);
}

export function ContextMenu(): ReactNode {
  const menu = useStore(shown);
  if (!menu) return null;
  const { x, y } = menu.at;
  return (
    <MenuTrigger key={`${x},${y}`} isOpen onOpenChange={() => shown.set(undefined)}>
      <Button className="menu-anchor" aria-label="Actions" excludeFromTabOrder style={{ left: x, top: y }} />
      <MenuPopover groups={menu.groups} />
    </MenuTrigger>
  );
}
