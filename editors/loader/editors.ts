import { type CommandDefinition, type Rules, typeOf } from "../../commands/decision.ts";
import { checkerOf } from "../../commands/validation.ts";
import type { EventDescriptor } from "../../domain/events/descriptor.ts";
import { coreDescriptorOf, type DescriptorOf, type EditorEvent, isEditorEvent } from "../../domain/events.ts";
import type { Kind, PropertyRule } from "../../domain/kind.ts";
import type { Limits } from "../../domain/limits.ts";
import { maskOf, reaches } from "../../domain/rights/levels.ts";
import type { Site } from "../../domain/site.ts";
import { appIdOf, type Node } from "../../domain/tree/node.ts";
import type { EditorStatus } from "../description/resources.ts";
import type { Editor, KindManifest, Property } from "../editor.ts";
import { editorDescriptorOf } from "./event-descriptors.ts";

/** What became of one `--editor`. Without an `appId`, it was skipped. */
export interface ThirdParty {
  readonly source: string;
  appId?: number;
  /** Of its main module. */
  hash?: string;
  view?: { readonly script: string; readonly hash: string };
  error?: string;
}

/** The editors that a process has loaded. */
export class Editors {
  readonly all: readonly Editor[];
  readonly thirdParties: readonly ThirdParty[];
  /** Of the editors' own events, by application id and type. */
  readonly #descriptors = new Map<string, EventDescriptor<EditorEvent>>();

  constructor(all: readonly Editor[], thirdParties: readonly ThirdParty[] = []) {
    this.all = all;
    this.thirdParties = thirdParties;
  }

  /** Differs whenever the editors may fold the log differently, which makes a snapshot useless. */
  get fingerprint(): string {
    const folding = this.all.filter(({ fold }) => fold);
    return folding
      .map(({ appId }) => `${appId}${this.thirdParties.find((party) => party.appId === appId)?.hash ?? ""}`)
      .join();
  }

  status(site: Site): EditorStatus[] {
    const loaded = this.all.map(({ appId, service, kinds }): EditorStatus => {
      const { source = "built-in", error } = this.thirdParties.find((party) => party.appId === appId) ?? {};
      return {
        source,
        appId,
        service,
        kinds: kinds.map(({ name }) => name),
        state: error ? "faulty" : "loaded",
        error,
      };
    });
    const skipped = this.thirdParties
      .filter(({ appId }) => appId === undefined)
      .map(
        ({ source, error }): EditorStatus => ({
          source,
          appId: null,
          service: null,
          kinds: [],
          state: "skipped",
          error,
        }),
      );

    const known = new Set(this.all.map(({ appId }) => appId));
    const orphans = new Map<number, Set<string>>();
    for (const { id, kind, status } of site.nodes.withoutPlainPosts()) {
      const appId = appIdOf(id);
      if (!known.has(appId) && status !== "purged") {
        orphans.set(appId, (orphans.get(appId) ?? new Set<string>()).add(kind));
      }
    }
    const missing = Array.from(
      orphans,
      ([appId, kinds]): EditorStatus => ({
        source: "",
        appId,
        service: null,
        kinds: [...kinds],
        state: "missing",
      }),
    );
    return [...loaded, ...skipped, ...missing];
  }

  /** A node's application id picks its editor. */
  editorOf(node: Pick<Node, "id">): Editor | undefined {
    return this.#withId(appIdOf(node.id));
  }

  kindOf(node: Pick<Node, "id" | "kind">): KindManifest | undefined {
    return this.editorOf(node)?.kinds.find(({ name }) => name === node.kind);
  }

  readonly descriptorOf: DescriptorOf = (event) => {
    if (!isEditorEvent(event)) return coreDescriptorOf(event);
    const key = `${event.app} ${event.type}`;
    const descriptor = this.#descriptors.get(key) ?? editorDescriptorOf(this.#withId(event.app), event.type);
    this.#descriptors.set(key, descriptor);
    return descriptor;
  };

  /** What the writer decides by. It knows these as plain data, and so never imports an editor. */
  rules(core: readonly CommandDefinition[], limits: Limits): Rules {
    const commands = [...core, ...this.all.flatMap((editor) => editor.commands ?? [])];
    const kinds = this.all.flatMap((editor) => editor.kinds.map((kind) => domainKindOf(editor, kind)));
    return {
      limits,
      descriptorOf: this.descriptorOf,
      eventTypesOf: (app) => Object.keys(this.#withId(app)?.events ?? {}),
      kinds: new Map(kinds.map((kind) => [kind.name, kind])),
      commands: new Map(commands.map((command) => [typeOf(command), command])),
      extensions: this.all.filter(({ fold, checkEvent, checkChange }) => fold ?? checkEvent ?? checkChange),
    };
  }

  #withId(app: number): Editor | undefined {
    return this.all.find(({ appId }) => appId === app);
  }
}

function domainKindOf({ appId, dataSets, organisation }: Editor, manifest: KindManifest): Kind {
  const { name, parents, shape, naming, body, madeBy, pages, otherProperties, settle } = manifest;
  const { answers, housekeeping } = manifest;
  const named = pages.flatMap((page) => Object.entries(page.properties));
  const rules = new Map(named.map(([property, definition]) => [property, namedRuleOf(definition)]));
  const other = otherProperties && ruleOf(otherProperties);
  const startsTree = organisation === "tree";
  const property = (wanted: string): PropertyRule | undefined => rules.get(wanted) ?? other;
  return {
    name,
    appId,
    dataSets,
    parents,
    shape,
    startsTree,
    naming,
    body,
    madeBy,
    answers,
    housekeeping,
    property,
    settle,
  };
}

function namedRuleOf(property: Property): PropertyRule {
  const { title, type } = property.schema as { readonly title?: string; readonly type?: unknown };
  return { ...ruleOf(property), title, isSwitch: type === "boolean" };
}

function ruleOf({ schema, read = "viewer", write = "sysop", unique }: Property): PropertyRule {
  const check = checkerOf(schema);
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
