import { ArrowUpRight, EyeOff, Lock, UserRoundKey } from "lucide-react";
import { type ReactNode, useEffect } from "react";
import type { NodeResource } from "../../client/index.ts";
import { DraftMark } from "../drafts/draft-bar.tsx";
import { NamedIcon, until } from "../kit/index.ts";
import { refresh } from "../window/live.ts";
import { isLink, kindOpened } from "./kinds.ts";

/** Services take these colours in turn, so those of third parties get one too. */
const TINTS = 8;
const LONGEST_TIMER_MS = 2 ** 31 - 1;

export function NodeIcon({ node }: { node: NodeResource }): ReactNode {
  const kind = kindOpened(node);
  const { icon } = node.properties;
  const name = typeof icon === "string" ? icon : (kind?.icon ?? "box");
  return (
    <span className="node-icon" data-tint={(kind?.appId ?? node.appId) % TINTS}>
      <NamedIcon name={name} fallback={kind?.icon} />
      {node.shape === "junction" && (
        <span
          className={isLink(node) ? "junction link" : "junction"}
          title={isLink(node) ? "A link" : `Leads into the service ${kind?.service}`}
        >
          {isLink(node) && <ArrowUpRight />}
        </span>
      )}
    </span>
  );
}

/** Says that a node is private, delegated or locked. */
export function Marks({ node, spelled = false }: { node: NodeResource; spelled?: boolean }): ReactNode {
  const { lock } = node;
  const ends = lock?.until;
  useEffect(() => {
    if (!ends || Date.parse(ends) < Date.now()) return undefined;
    // A lock runs out without an event.
    const timer = setTimeout(refresh, Math.min(Date.parse(ends) - Date.now() + 1000, LONGEST_TIMER_MS));
    return () => clearTimeout(timer);
  }, [ends]);
  const marks = [
    node.private && { Icon: EyeOff, text: "Private" },
    node.token !== null && node.path !== "/" && { Icon: UserRoundKey, text: "Delegated" },
    lock && {
      Icon: Lock,
      text: `Locked by ${lock.holder.displayName}${lock.deep ? ", with all in it," : ""} ${until(lock.until)}`,
    },
  ].filter((mark) => !!mark);
  const shown = marks.map(({ Icon, text }) =>
    spelled ? (
      <span key={text} className="badge">
        <Icon /> {text}
      </span>
    ) : (
      <span key={text} className="mark" role="img" aria-label={text} title={text}>
        <Icon />
      </span>
    ),
  );
  return (
    <>
      {shown}
      <DraftMark id={node.id} />
    </>
  );
}
