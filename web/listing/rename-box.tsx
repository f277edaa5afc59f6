import { type KeyboardEvent, type ReactNode, useEffect, useRef, useState } from "react";
import type { NodeResource } from "../../client/index.ts";
import type { Origin } from "../actions/scene.ts";
import { send } from "../actions/send.ts";
import { messageOf, toast, useStore } from "../kit/index.ts";
import { nameOf } from "../nodes/kinds.ts";
import { renaming } from "./reveal.ts";

interface Props {
  readonly node: NodeResource;
  readonly origin: Origin;
  readonly className?: string;
}

/** A node's name, which turns into a text box while it is being renamed here. */
export function Name({ node, origin, className }: Props): ReactNode {
  const now = useStore(renaming);
  if (now?.id === node.id && now.origin === origin) return <RenameBox node={node} />;
  return <span className={className}>{nameOf(node)}</span>;
}

function RenameBox({ node }: { node: NodeResource }): ReactNode {
  const box = useRef<HTMLInputElement>(null);
  const isSettled = useRef(false);
  const [isRefused, setRefused] = useState(false);

  useEffect(() => {
    const take = (): void => {
      if (document.activeElement === box.current) return;
      box.current?.focus();
      box.current?.select();
    };
    take();
    // A menu that is closing hands the focus back a frame later.
    const frame = requestAnimationFrame(take);
    return () => cancelAnimationFrame(frame);
  }, []);

  function end(): void {
    isSettled.current = true;
    if (document.activeElement === box.current) box.current?.closest<HTMLElement>("[tabindex]")?.focus();
    if (renaming.get()?.id === node.id) renaming.set(undefined);
  }

  async function save({ mayRetry }: { mayRetry: boolean }): Promise<void> {
    if (isSettled.current) return;
    isSettled.current = true;
    const name = box.current?.value ?? node.name;
    try {
      if (name !== node.name) await send([{ type: "RenameNode", node: node.id, name }]);
      end();
    } catch (error) {
      toast({ text: messageOf(error), failed: true });
      setRefused(true);
      isSettled.current = false;
      if (!mayRetry) end();
    }
  }

  function onKeyDown(event: KeyboardEvent): void {
    event.stopPropagation();
    if (event.key === "Enter" && !event.nativeEvent.isComposing) void save({ mayRetry: true });
    if (event.key === "Escape") end();
  }

  return (
    <input
      ref={box}
      className="rename-box"
      aria-label="New name"
      aria-invalid={isRefused}
      defaultValue={node.name}
      onKeyDown={onKeyDown}
      onBlur={() => document.hasFocus() && save({ mayRetry: false })}
    />
  );
}
