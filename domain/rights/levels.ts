export const LEVELS = ["viewer", "observer", "user", "host", "sysop", "manager", "super"] as const;
export type Level = (typeof LEVELS)[number];

/** Sixteen bits: one for each level, from bit 0, and bits 7 to 15 for editors. */
export type Mask = number;

const MASKS: Readonly<Record<Level, Mask>> = {
  viewer: 1,
  observer: 3,
  user: 7,
  host: 15,
  sysop: 31,
  manager: 63,
  super: 127,
};

/** A level includes those below it. */
export function maskOf(level: Level): Mask {
  return MASKS[level];
}

export function reaches(mask: Mask, level: Level): boolean {
  return (MASKS[level] & ~mask) === 0;
}

export function levelOf(mask: Mask): Level | null {
  return LEVELS[31 - Math.clz32(mask & MASKS.super)] ?? null;
}
