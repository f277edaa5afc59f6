import type { Route } from "../http/route.ts";
import { accountRoutes } from "./accounts.ts";
import { auditRoutes } from "./audit.ts";
import { boardRoutes } from "./boards.ts";
import { changeRoutes } from "./changes.ts";
import { contentRoutes } from "./content.ts";
import { editorRoutes } from "./editors.ts";
import { eventRoutes } from "./events.ts";
import { keyRoutes } from "./keys.ts";
import { nodeRoutes } from "./nodes.ts";
import { operationRoutes } from "./operations.ts";
import { queryRoutes } from "./query.ts";
import { rightsRoutes } from "./rights.ts";
import { roomRoutes } from "./rooms.ts";
import { signInRoutes } from "./sign-in.ts";
import { transferRoutes } from "./transfer.ts";
import { webhookRoutes } from "./webhooks.ts";

/** The router tries them in this order, so the busiest come first. */
export const ROUTES: readonly Route[] = [
  ...changeRoutes,
  ...nodeRoutes,
  ...signInRoutes,
  ...editorRoutes,
  ...contentRoutes,
  ...rightsRoutes,
  ...boardRoutes,
  ...roomRoutes,
  ...eventRoutes,
  ...auditRoutes,
  ...accountRoutes,
  ...transferRoutes,
  ...queryRoutes,
  ...keyRoutes,
  ...webhookRoutes,
  ...operationRoutes,
];
