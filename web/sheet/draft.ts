import { useState } from "react";
import type { Command, NodeResource, PageDescription } from "../../client/index.ts";
import { send } from "../actions/send.ts";
import { FieldError, isRefusal } from "../kit/index.ts";
import { client } from "../window/client.ts";
import { changedValues, isEdited, type Properties, slotsOf, type Texts } from "./values.ts";

const CLASH = "Somebody else changed this meanwhile. Compare the values, and save again to keep yours.";

/** The copy of a node that a sheet edits. */
export interface Draft {
  readonly name: string;
  readonly values: Properties;
  readonly texts: Texts;
  /** The fields that clashed. `values` and `theirName` hold what the other person saved. */
  readonly clashes: readonly string[];
  readonly theirName: string;
  readonly isDirty: boolean;
  setName(name: string): void;
  setTexts(texts: Texts): void;
  takeTheirs(field: string): void;
  /** Sends what has changed, as one change. */
  save(): Promise<void>;
  /** Starts again from the node as it is now. */
  reload(): Promise<void>;
}

export function useDraft(opened: NodeResource, pages: readonly PageDescription[]): Draft {
  const [kept, setKept] = useState(opened);
  const [typedName, setName] = useState<string>();
  const [texts, setTexts] = useState<Texts>({});
  const [clashes, setClashes] = useState<readonly string[]>([]);
  const isRenamed = typedName !== undefined && typedName !== kept.name;
  const isDirty = isRenamed || pages.flatMap(slotsOf).some((slot) => isEdited(slot, kept.properties, texts));

  /** Their values become the ones to start from, so that saving again overrules them knowingly. */
  function clash(theirs: NodeResource, fields: string[]): never {
    const edited = pages.flatMap(slotsOf).filter((slot) => isEdited(slot, kept.properties, texts));
    const stay = edited.filter(({ name }) => !fields.includes(`properties.${name}`));
    const unseen = Object.fromEntries(stay.map(({ name }) => [name, kept.properties[name] ?? null]));
    setKept({ ...theirs, properties: { ...theirs.properties, ...unseen } });
    setTexts(Object.fromEntries(edited.map(({ name }) => [name, texts[name] ?? ""])));
    setClashes(fields);
    throw new FieldError(fields[0] ?? "", CLASH);
  }

  async function save(): Promise<void> {
    const node = kept.id;
    const properties = changedValues(pages, kept.properties, texts);
    const expected = Object.fromEntries(
      Object.keys(properties).map((name) => [name, kept.properties[name] ?? null]),
    );
    const commands: Command[] = [];
    if (isRenamed) {
      const now = await client.node(node);
      if (now.name !== kept.name && now.name !== typedName) clash(now, ["name"]);
      commands.push({ type: "RenameNode", node, name: typedName, expectedVersion: now.version });
    }
    if (Object.keys(properties).length > 0) {
      commands.push({ type: "SetProperties", node, properties, expected } as Command);
    }
    try {
      if (commands.length > 0) await send(commands);
    } catch (error) {
      const current = isRefusal(error, "conflict") && error.problem.current;
      if (!current || error.problem.command !== commands.length - 1) throw error;
      clash(
        await client.node(node),
        Object.keys(current).map((name) => `properties.${name}`),
      );
    }
    await reload();
  }

  async function reload(): Promise<void> {
    setKept(await client.node(kept.id));
    setName(undefined);
    setTexts({});
    setClashes([]);
  }

  function takeTheirs(field: string): void {
    if (field === "name") setName(undefined);
    setTexts(Object.fromEntries(Object.entries(texts).filter(([name]) => `properties.${name}` !== field)));
    setClashes(clashes.filter((other) => other !== field));
  }

  const name = typedName ?? kept.name;
  return {
    name,
    theirName: kept.name,
    values: kept.properties,
    texts,
    clashes,
    isDirty,
    setName,
    setTexts,
    takeTheirs,
    save,
    reload,
  };
}
