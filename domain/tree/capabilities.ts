import type { Level } from "../rights/levels.ts";
import type { Naming } from "./node.ts";

// What the nodes of a kind do. The core asks the functions below, and never looks at a kind's name or its
// `naming`. A kind gets its capabilities through `naming`, which each of its nodes keeps in the log, so the
// answers stay the same when a view is rebuilt and the kind's editor is no longer loaded.

interface Capabilities {
  readonly name: "unique" | "shared" | "subject";
  readonly belongsToWriter: boolean;
  readonly levelToSee: Level;
  readonly mayBeCopied: boolean;
  readonly isInConversation: boolean;
}

const ORDINARY: Capabilities = {
  name: "unique",
  belongsToWriter: false,
  levelToSee: "viewer",
  mayBeCopied: true,
  isInConversation: false,
};

const BY_NAMING: Readonly<Record<Naming, Capabilities>> = {
  repeatable: { ...ORDINARY, name: "shared" },
  subject: {
    name: "subject",
    belongsToWriter: true,
    levelToSee: "observer",
    mayBeCopied: false,
    isInConversation: true,
  },
};

/** A kind, a node, a view's row for a node, or the event that made one. */
export interface Capable {
  readonly naming?: Naming;
}

function capabilitiesOf({ naming }: Capable): Capabilities {
  return naming ? BY_NAMING[naming] : ORDINARY;
}

/** No sibling has its name, in any case of letters. */
export function hasUniqueName(node: Capable): boolean {
  return capabilitiesOf(node).name === "unique";
}

/** Siblings may have the very same name, and a path tells them apart by number. */
export function mayHaveNamesakes(node: Capable): boolean {
  return capabilitiesOf(node).name === "shared";
}

/** It has no name in the log. What it is called is the content in its slot `subject`, which can be erased. */
export function isNamedBySubject(node: Capable): boolean {
  return capabilitiesOf(node).name === "subject";
}

/** Its words are its writer's, whoever corrects them: the writer may edit it, and their erasure takes it. */
export function belongsToWriter(node: Capable): boolean {
  return capabilitiesOf(node).belongsToWriter;
}

/** Below this level, a caller does not learn that the node exists. */
export function levelToSee(node: Capable): Level {
  return capabilitiesOf(node).levelToSee;
}

export function mayBeCopied(node: Capable): boolean {
  return capabilitiesOf(node).mayBeCopied;
}

/** It is posted, and read in a thread. It is no branch of the tree, so menus and tables leave it out. */
export function isInConversation(node: Capable): boolean {
  return capabilitiesOf(node).isInConversation;
}
