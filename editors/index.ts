// What `sysop-desk/editor` exports. All of it is a promise to third parties, so add with care.

export { Type } from "typebox";
export { checkPostingRate } from "../commands/checks/posting.ts";
export {
  accept,
  type Command,
  type Context,
  type Decision,
  defineCommand,
  made,
} from "../commands/decision.ts";
export { findNode, findOpened, findSubject } from "../commands/find.ts";
export { commandSchema, onNode } from "../commands/schema.ts";
export type { LoggedEvent } from "../domain/change.ts";
export { type EditorEvent, isEditorEvent, type SiteEvent } from "../domain/events.ts";
export { invalid, isRefusal, type Refusal, refuse } from "../domain/refusal.ts";
export { holds } from "../domain/rights/access.ts";
export { need } from "../domain/rights/actions.ts";
export type { Level } from "../domain/rights/levels.ts";
export type { Node } from "../domain/tree/node.ts";
export type { Reading } from "../projections/reading/reading.ts";
export type { View } from "../projections/runner/view.ts";
export { catalogPages } from "./catalog-pages.ts";
export {
  type Action,
  defineEditor,
  type Editor,
  type EventManifest,
  type KindManifest,
  type Property,
  type PropertyPage,
} from "./editor.ts";
export { renderChildren } from "./rendering/children.ts";
export { type Html, html, trustedHtml } from "./rendering/html.ts";
export type { FeedEntry, RenderContext, Renderer, Rendering } from "./rendering/renderer.ts";
