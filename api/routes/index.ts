import type { Route } from "../http/route.ts";
import { withPreview } from "../proposals/preview.ts";
import { accountRoutes } from "./access/accounts.ts";
import { keyRoutes } from "./access/keys.ts";
import { ownAccountRoutes } from "./access/own-account.ts";
import { rightsRoutes } from "./access/rights.ts";
import { signInRoutes } from "./access/sign-in.ts";
import { auditRoutes } from "./history/audit.ts";
import { eventRoutes } from "./history/events.ts";
import { receiptRoutes } from "./history/receipts.ts";
import { webhookRoutes } from "./history/webhooks.ts";
import { invitationRoutes } from "./joining/invitations.ts";
import { linkRoutes } from "./joining/links.ts";
import { mailRoutes } from "./joining/mail.ts";
import { signUpRoutes } from "./joining/sign-ups.ts";
import { caseRoutes } from "./members/cases.ts";
import { catchingUpRoutes } from "./members/catching-up.ts";
import { operationRoutes } from "./operations.ts";
import { boardRoutes } from "./tree/boards.ts";
import { changeRoutes } from "./tree/changes.ts";
import { contentRoutes } from "./tree/content.ts";
import { editorRoutes } from "./tree/editors.ts";
import { nodeRoutes } from "./tree/nodes.ts";
import { proposalRoutes } from "./tree/proposals.ts";
import { queryRoutes } from "./tree/query.ts";
import { roomRoutes } from "./tree/rooms.ts";
import { searchRoutes } from "./tree/search.ts";
import { transferRoutes } from "./tree/transfer.ts";

/** The router tries them in this order, so the busiest come first. */
export const ROUTES: readonly Route[] = [
  ...changeRoutes,
  ...nodeRoutes,
  ...signInRoutes,
  ...ownAccountRoutes,
  ...editorRoutes,
  ...contentRoutes,
  ...rightsRoutes,
  ...boardRoutes,
  ...catchingUpRoutes,
  ...searchRoutes,
  ...roomRoutes,
  ...eventRoutes,
  ...auditRoutes,
  ...receiptRoutes,
  ...accountRoutes,
  ...transferRoutes,
  ...queryRoutes,
  ...signUpRoutes,
  ...invitationRoutes,
  ...linkRoutes,
  ...mailRoutes,
  ...keyRoutes,
  ...webhookRoutes,
  ...proposalRoutes,
  ...caseRoutes,
  ...operationRoutes,
].map(withPreview);
