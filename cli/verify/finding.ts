/** Something that `sysop verify` found wrong. */
export interface Finding {
  readonly check: "log" | "anchor" | "content" | "tree" | "views";
  /** The position in the log where it is, if it has one. */
  readonly position?: number;
  readonly problem: string;
}
