import * as descriptors from "./events/core-events.ts";
import type {
  AccessEffect,
  EventDescriptor,
  NodeEventDescriptor,
  SiteEventDescriptor,
} from "./events/descriptor.ts";
import type { Json } from "./json.ts";
import type { Level } from "./rights/levels.ts";
import type { ContentRef, Contents, NodeId } from "./tree/node.ts";

// The shapes of events are a stored format. Add optional fields freely; never change what one means.

type AnyDescriptor = (typeof descriptors)[keyof typeof descriptors];
type EventDescribedBy<Descriptor extends AnyDescriptor> = Parameters<Descriptor["sentence"]>[0];

/** The type is made from the descriptors, so the compiler knows no core event that lacks one. */
export type CoreEvent = EventDescribedBy<AnyDescriptor>;
export type NodeEvent = EventDescribedBy<Extract<AnyDescriptor, { readonly about: "node" }>>;
export type EventOf<Type extends CoreEvent["type"]> = CoreEvent & { readonly type: Type };

/** An editor's own event. The core stores it, guards it, and otherwise passes over it. */
export interface EditorEvent {
  readonly type: string;
  /** The editor's application id. */
  readonly app: number;
  /** Without a node the event is about the site, and only administrators read it. */
  readonly node?: NodeId;
  readonly data: { readonly [field: string]: Json };
  readonly content?: Contents;
  /** The level needed to read it, where that is above `observer`. */
  readonly level?: Level;
  readonly post?: true;
}

export type SiteEvent = CoreEvent | EditorEvent;

/** Finds the descriptor of any event, whether the core or an editor declared it. */
export type DescriptorOf = (event: SiteEvent) => EventDescriptor<SiteEvent>;

export const CORE_DESCRIPTORS: ReadonlyMap<string, AnyDescriptor> = new Map(
  Object.values(descriptors).map((descriptor) => [descriptor.type, descriptor]),
);

export const CORE_EVENT_TYPES: readonly string[] = [...CORE_DESCRIPTORS.keys()];

/** The feed tells these to one subscriber. They are in no log, but no editor may take their names. */
export const NOTICE_TYPES: readonly string[] = ["NodeEntered", "NodeLeft", "LogRewound"];

/** The result is typed as if it took any event of its sort. Give it only the one that it was asked for. */
export function coreDescriptorOf(event: NodeEvent): NodeEventDescriptor<NodeEvent>;
export function coreDescriptorOf(event: Exclude<CoreEvent, NodeEvent>): SiteEventDescriptor<typeof event>;
export function coreDescriptorOf(event: CoreEvent): EventDescriptor<SiteEvent>;
export function coreDescriptorOf(event: CoreEvent): unknown {
  const descriptor = CORE_DESCRIPTORS.get(event.type);
  if (!descriptor) throw new Error(`The event ${JSON.stringify(event)} is from a later version.`);
  return descriptor;
}

export function isEditorEvent(event: SiteEvent): event is EditorEvent {
  return "app" in event;
}

export function isNodeEvent(event: SiteEvent): event is NodeEvent {
  return CORE_DESCRIPTORS.get(event.type)?.about === "node" && !isEditorEvent(event);
}

export function isPost(event: SiteEvent): boolean {
  return "post" in event && event.post === true;
}

export function nodeOf(event: SiteEvent): NodeId | undefined {
  return "node" in event ? event.node : undefined;
}

/** The vault content that an event brings into the site. It needs no editor to be loaded. */
export function contentOf(event: SiteEvent): ContentRef[] {
  return isEditorEvent(event) ? Object.values(event.content ?? {}) : coreDescriptorOf(event).content(event);
}

/** Only the core's events change who may do what. */
export function affectsAccess(event: SiteEvent, effect: AccessEffect): boolean {
  return !isEditorEvent(event) && coreDescriptorOf(event).access.includes(effect);
}
