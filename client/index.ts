// What `sysop-desk/client` exports. All of it is a promise to outside programs, so add with care.

export type {
  InvitationResource,
  MailResource,
  MailSettingsResource,
  SignUpResource,
} from "../api/joining/resources.ts";
export type { CaseResource, OwnCaseResource } from "../api/moderation/resources.ts";
export type { ProposalConflict, ProposalResource, ProposedDifference } from "../api/proposals/resources.ts";
export type {
  AccessResource,
  AccountResource,
  ChangeResult,
  DeliveryResource,
  DenialResource,
  EventPage,
  GrantResource,
  GroupResource,
  Health,
  JobResource,
  KeyResource,
  Me,
  Problem,
  Rights,
  TokenResource,
  WebhookResource,
} from "../api/resources.ts";
export type { Verification } from "../api/verification.ts";
export type { WaysBackIn } from "../commands/accounts/ways-back-in.ts";
export type { UndoReport } from "../commands/undo/undo-report.ts";
export type { Level } from "../domain/rights/levels.ts";
export type {
  ActionDescription,
  EditorDescription,
  EditorStatus,
  KindDescription,
  NewEntry,
  PageDescription,
} from "../editors/description/resources.ts";
export type { GainResource } from "../projections/reading/present-gains.ts";
export type {
  ActivityResource,
  AuditEntry,
  ComparisonResource,
  ContentResource,
  DeletedThreadResource,
  DifferenceResource,
  EventResource,
  HitResource,
  LineResource,
  List,
  MessageResource,
  NodeResource,
  PersonResource,
  ThreadResource,
  ViewStatus,
} from "../projections/resources.ts";
export { type AuditFilters, type ChangeOptions, Client, type Listing } from "./client.ts";
export { type Command, type EditorCommand, editorCommand } from "./commands.ts";
export type { FeedOptions } from "./feed.ts";
export { type QueryBuilder, type QueryOptions, type QueryResult, type QueryRow, sql2 } from "./query.ts";
export { type ClientOptions, SysopError } from "./transport.ts";
export type { NewNode, UnitOfWork, WorkingNode } from "./unit-of-work.ts";
export type { BrowserView, MountedView, ViewContext } from "./view.ts";
