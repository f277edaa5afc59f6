import type { ChangeResult } from "../api/resources.ts";
import type { Json, JsonObject } from "../domain/json.ts";
import type { NodeResource } from "../projections/resources.ts";
import type { ChangeOptions, Client } from "./client.ts";
import type { Command } from "./commands.ts";
import { sameValue } from "./same-value.ts";
import { randomKey } from "./transport.ts";

/** A node to edit like any object. Nothing reaches the server before `flush`. */
export interface WorkingNode {
  /** `undefined` until a new node has been flushed. */
  readonly id: string | undefined;
  readonly kind: string;
  name: string;
  /** Set, change and delete its members freely. */
  properties: Record<string, Json>;
  /** Set it to give the node a new body. It is not loaded; `client.content` does that. */
  body?: string;
}

export interface NewNode {
  readonly kind: string;
  readonly name: string;
  readonly dataSet?: number;
  readonly properties?: JsonObject;
  readonly body?: string;
}

interface Tracked {
  /** What a command calls it: its id, or a `$ref` while it is new. */
  name: string;
  /** As the server last had it. */
  saved?: Pick<NodeResource, "name" | "properties"> & { readonly body?: string };
  readonly dataSet?: number;
  place?: { readonly parent: WorkingNode; readonly before?: WorkingNode };
  isRemoved?: boolean;
}

/** Keeps one object for each node that it loads, and sends what has changed in them as one change. */
export class UnitOfWork {
  readonly #client: Client;
  readonly #byId = new Map<string, WorkingNode>();
  /** In the order in which they were loaded, created or last moved. */
  readonly #tracked = new Map<WorkingNode, Tracked>();
  #refs = 0;
  /** A flush that failed is sent again under the same key, so it cannot be applied twice. */
  #attempt = { commands: "", key: "" };

  constructor(client: Client) {
    this.#client = client;
  }

  /** By id or path. A node that is loaded already comes back as the same object, edits and all. */
  async load(node: string): Promise<WorkingNode> {
    return this.#byId.get(node) ?? this.#adopt(await this.#client.node(node));
  }

  /** The children that the server has, less those removed here. */
  async children(parent: WorkingNode): Promise<WorkingNode[]> {
    const stored = parent.id ? await this.#client.children(parent.id).all() : [];
    return stored.map((node) => this.#adopt(node)).filter((node) => !this.#of(node).isRemoved);
  }

  create(parent: WorkingNode, { kind, name, dataSet, properties = {}, body }: NewNode): WorkingNode {
    this.#of(parent);
    const node = { id: undefined, kind, name, properties: structuredClone(properties), body };
    this.#tracked.set(node, { name: `$n${++this.#refs}`, dataSet, place: { parent } });
    return node;
  }

  move(node: WorkingNode, parent: WorkingNode, { before }: { readonly before?: WorkingNode } = {}): void {
    const tracked = this.#of(node);
    this.#tracked.delete(node);
    this.#tracked.set(node, Object.assign(tracked, { place: { parent, before } }));
  }

  remove(node: WorkingNode): void {
    this.#of(node).isRemoved = true;
  }

  /** The commands that `flush` would send. */
  pending(): Command[] {
    return this.#plan().map(({ command }) => command);
  }

  /** `null` if nothing differs. After a refusal all the edits are still here, to mend and flush again. */
  async flush({
    reason,
    proposal,
  }: Pick<ChangeOptions, "reason" | "proposal"> = {}): Promise<ChangeResult | null> {
    const plan = this.#plan();
    const sent = Array.from(this.#tracked, ([node, tracked]) => ({
      node,
      tracked: { ...tracked },
      state: stateOf(node),
    }));
    const commands = plan.map(({ command }) => command);
    if (this.#attempt.commands !== JSON.stringify([commands, proposal])) {
      this.#attempt = { commands: JSON.stringify([commands, proposal]), key: randomKey() };
    }
    const result =
      plan.length > 0
        ? await this.#client.change(commands, { reason, proposal, idempotencyKey: this.#attempt.key })
        : null;
    this.#attempt = { commands: "", key: "" };

    for (const [index, { created }] of plan.entries()) {
      if (!created) continue;
      const id = String(result?.results[index]?.id);
      Object.assign(created, { id });
      this.#of(created).name = id;
      this.#byId.set(id, created);
    }
    // Only what was sent counts as saved. Edits made while it was on its way go with the next flush.
    for (const { node, tracked, state } of sent) {
      const now = this.#of(node);
      if (tracked.isRemoved || !node.id) {
        this.#tracked.delete(node);
        this.#byId.delete(tracked.name);
      }
      now.saved = state;
      if (now.place === tracked.place) now.place = undefined;
    }
    return result;
  }

  /** Removals come after the edits and moves, which may be inside them, and before creations that need their names. */
  #plan(): { command: Command; created?: WorkingNode }[] {
    const steps: { command: Command; created?: WorkingNode }[] = [];
    const removals: typeof steps = [];
    const placed = new Map<WorkingNode, boolean>();

    /** Whether the node will exist. What it needs in place is planned before it. */
    const place = (node: WorkingNode): boolean => {
      const { name, saved, dataSet, place: wanted, isRemoved } = this.#of(node);
      const known = placed.get(node);
      if (known !== undefined) return known;
      placed.set(node, !isRemoved);
      if (isRemoved || !wanted) return !isRemoved;
      if (!place(wanted.parent) && !saved) {
        placed.set(node, false);
        return false;
      }
      const before = wanted.before && place(wanted.before) ? this.#of(wanted.before).name : undefined;
      const to = { parent: this.#of(wanted.parent).name, before };
      const { kind, properties, body } = node;
      if (saved) steps.push({ command: { type: "MoveNode", node: name, ...to } });
      else {
        steps.push({
          created: node,
          command: {
            type: "CreateNode",
            ref: name.slice(1),
            ...to,
            kind,
            name: node.name,
            dataSet,
            properties,
            body,
          },
        });
      }
      return true;
    };

    for (const [node, { name, saved, isRemoved }] of this.#tracked) {
      if (saved && isRemoved) removals.push({ command: { type: "DeleteNode", node: name } });
      else if (saved) steps.push(...editsOf(name, saved, node).map((command) => ({ command })));
    }
    const edits = steps.length;
    for (const node of this.#tracked.keys()) place(node);
    const lastMove = steps.findLastIndex(({ command }) => command.type === "MoveNode");
    return steps.toSpliced(Math.max(lastMove + 1, edits), 0, ...removals);
  }

  #adopt({ id, kind, name, properties }: NodeResource): WorkingNode {
    const known = this.#byId.get(id);
    if (known) return known;
    const node = { id, kind, name, properties: structuredClone(properties) };
    this.#byId.set(id, node);
    this.#tracked.set(node, { name: id, saved: stateOf(node) });
    return node;
  }

  #of(node: WorkingNode): Tracked {
    const tracked = this.#tracked.get(node);
    if (!tracked) {
      throw new Error(`"${node.name}" does not belong to this unit of work, or has been removed.`);
    }
    return tracked;
  }
}

function stateOf({ name, properties, body }: WorkingNode): NonNullable<Tracked["saved"]> {
  return structuredClone({ name, properties, body });
}

/** A property may well be called `constructor`. */
function valueIn(properties: JsonObject, name: string): Json {
  return (Object.hasOwn(properties, name) ? properties[name] : null) ?? null;
}

/** `expected` makes it a conflict only if somebody else has changed one of these very properties. */
function editsOf(id: string, saved: NonNullable<Tracked["saved"]>, node: WorkingNode): Command[] {
  const changed = Object.keys({ ...saved.properties, ...node.properties }).filter(
    (name) => !sameValue(valueIn(saved.properties, name), valueIn(node.properties, name)),
  );
  const valuesIn = (all: JsonObject): JsonObject =>
    Object.fromEntries(changed.map((name) => [name, valueIn(all, name)]));
  const commands: Command[] = [];
  if (node.name !== saved.name) commands.push({ type: "RenameNode", node: id, name: node.name });
  if (changed.length > 0) {
    commands.push({
      type: "SetProperties",
      node: id,
      properties: valuesIn(node.properties),
      expected: valuesIn(saved.properties),
    });
  }
  if (node.body !== undefined && node.body !== saved.body) {
    commands.push({ type: "SetContent", node: id, body: node.body });
  }
  return commands;
}
