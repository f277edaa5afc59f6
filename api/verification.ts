import type { Anchor } from "../domain/change.ts";

/** Something that verifying found wrong. */
export type Finding = {
  readonly check: "log" | "anchor" | "content" | "tree" | "views";
  /** The position in the log where it is, if it has one. */
  readonly position?: number;
  readonly problem: string;
};

export type Verification = {
  readonly ok: boolean;
  /** The head if all is well, and otherwise the first position at fault. */
  readonly position?: number;
  readonly hash?: string;
  /** `position:hash`, to keep somewhere else. Given only if all is well. */
  readonly anchor?: string;
  /** How many references to content were checked. */
  readonly contents: number;
  readonly findingCount: number;
  /** The first hundred. Those with a position come first, in the log's order. */
  readonly findings: readonly Finding[];
};

export const ANCHOR_PATTERN = "^\\d{1,15}:[0-9a-fA-F]{64}$";

export function parseAnchor(text: string): Anchor | undefined {
  const [position, hash = ""] = text.split(":");
  return new RegExp(ANCHOR_PATTERN).test(text)
    ? { position: Number(position), hash: hash.toLowerCase() }
    : undefined;
}

export function formatAnchor({ position, hash }: Anchor): string {
  return `${position}:${hash}`;
}
