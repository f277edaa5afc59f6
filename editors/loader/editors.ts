import { type CommandDefinition, type Rules, typeOf } from "../../commands/decision.ts";
import { type Check, checkerOf } from "../../commands/validation.ts";
import type { EditorEvent } from "../../domain/events.ts";
import { own } from "../../domain/json.ts";
import type { Kind, PropertyRule } from "../../domain/kind.ts";
import type { Limits } from "../../domain/limits.ts";
import { maskOf, reaches } from "../../domain/rights/levels.ts";
import { appIdOf, type Node } from "../../domain/tree/node.ts";
import type { EditorSentence } from "../../projections/history/sentences.ts";
import type { Editor, EventManifest, KindManifest, Property } from "../editor.ts";

/** The editors that a process has loaded. */
export class Editors {
  readonly all: readonly Editor[];

  constructor(all: readonly Editor[]) {
    this.all = all;
  }

  /** A node's application id picks its editor. */
  editorOf(node: Pick<Node, "id">): Editor | undefined {
    return this.all.find(({ appId }) => appId === appIdOf(node.id));
  }

  kindOf(node: Pick<Node, "id" | "kind">): KindManifest | undefined {
    return this.editorOf(node)?.kinds.find(({ name }) => name === node.kind);
  }

  manifestOf(event: EditorEvent): EventManifest | undefined {
    return own(this.all.find(({ appId }) => appId === event.app)?.events, event.type);
  }

  readonly sentence: EditorSentence = (event, names) => this.manifestOf(event)?.sentence(event, names);

  /** What the writer decides by. It knows these as plain data, and so never imports an editor. */
  rules(core: readonly CommandDefinition[], limits: Limits): Rules {
    const commands = [...core, ...this.all.flatMap((editor) => editor.commands ?? [])];
    const kinds = this.all.flatMap((editor) => editor.kinds.map((kind) => kindOf(editor, kind)));
    return {
      limits,
      kinds: new Map(kinds.map((kind) => [kind.name, kind])),
      commands: new Map(commands.map((command) => [typeOf(command), command])),
      extensions: this.all.filter(({ fold, checkEvent, checkChange }) => fold ?? checkEvent ?? checkChange),
    };
  }
}

function kindOf({ appId, dataSets, organisation }: Editor, manifest: KindManifest): Kind {
  const { name, parents, shape, naming, body, madeBy, pages, otherProperties } = manifest;
  const named = pages.flatMap((page) => Object.entries(page.properties));
  const rules = new Map(named.map(([property, definition]) => [property, ruleOf(definition)]));
  const other = otherProperties && ruleOf(otherProperties);
  const startsTree = organisation === "tree";
  const property = (wanted: string): PropertyRule | undefined => rules.get(wanted) ?? other;
  return { name, appId, dataSets, parents, shape, startsTree, naming, body, madeBy, property };
}

function ruleOf({ schema, read = "viewer", write = "sysop", unique }: Property): PropertyRule {
  const check: Check = checkerOf(schema);
  return {
    read,
    // Nobody sets what they may not read.
    write: write && (reaches(maskOf(write), read) ? write : read),
    unique,
    fault(value) {
      const fault = check(value);
      return fault && (fault.path ? `at ${fault.path} ${fault.problem}` : fault.problem);
    },
  };
}
