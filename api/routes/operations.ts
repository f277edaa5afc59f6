import { Type } from "typebox";
import { invalid } from "../../domain/refusal.ts";
import { ViewStatus } from "../../projections/resources.ts";
import { healthOf } from "../health/health.ts";
import { route } from "../http/route.ts";
import { sendJson } from "../http/send-json.ts";
import { Health, JobStarted } from "../resources.ts";
import { ANCHOR_PATTERN, parseAnchor, type Verification } from "../verification.ts";

const ViewList = Type.Object({ items: Type.Array(ViewStatus), position: Type.Integer() });

export const operationRoutes = [
  route({
    method: "get",
    path: "/health",
    summary:
      "200 once the site is ready and its stores answer; otherwise 503, saying which does not. It warns of what needs an operator.",
    access: "none",
    result: Health,
    also: { 503: Health },
    async handle({ desk, vitals, isReady, response }) {
      const health = healthOf(await vitals.check(), desk.replica.head.position, isReady());
      return void sendJson(response, health.status === "ok" ? 200 : 503, health);
    },
  }),

  route({
    method: "get",
    path: "/views",
    summary: "Each view's position, lag and state.",
    access: "administrator",
    result: ViewList,
    handle: ({ desk }) => ({ items: desk.views.status(), position: desk.replica.head.position }),
  }),

  route({
    method: "post",
    path: "/views/rebuild",
    summary: "Rebuilds one view, or all, beside the live ones.",
    access: "administrator",
    query: { view: Type.Optional(Type.String()) },
    body: Type.Object({ view: Type.Optional(Type.String()) }, { additionalProperties: false }),
    result: ViewList,
    status: 202,
    async handle({ desk: { views, replica }, query, body }) {
      const view = body.view ?? query.view;
      if (view !== undefined && !views.names.includes(view)) {
        return invalid("view", `"view" must be one of ${views.names.join(", ")}.`);
      }
      await views.rebuild(view === undefined ? views.names : [view]);
      return { items: views.status(), position: replica.head.position };
    },
  }),

  route({
    method: "post",
    path: "/verify",
    summary: "Starts a job that does what `sysop verify` does. Its report has the findings and the anchor.",
    access: "administrator",
    body: Type.Object(
      { anchor: Type.Optional(Type.String({ pattern: ANCHOR_PATTERN })) },
      { additionalProperties: false },
    ),
    result: JobStarted,
    status: 202,
    async handle({ desk, caller, body }) {
      let verification: Verification;
      async function* steps(): AsyncGenerator<never> {
        verification = await desk.verify(parseAnchor(body.anchor ?? ""));
        yield* [];
      }
      const plan = { kind: "verify", steps, report: () => verification };
      return { job: (await desk.jobs.start({ caller, plan, dryRun: true })).id };
    },
  }),

  route({
    method: "get",
    path: "/metrics",
    summary: "This process's figures, for Prometheus.",
    access: "administrator",
    result: { mediaTypes: ["text/plain"] },
    async handle({ metrics: { registry }, response }) {
      const text = await registry.metrics();
      response.set({ "Content-Type": registry.contentType, "Cache-Control": "no-store" }).end(text);
    },
  }),

  route({
    method: "get",
    path: "/openapi.json",
    summary: "The OpenAPI 3.1 description.",
    access: "none",
    result: Type.Object({}),
    handle: ({ describe }) => describe(),
  }),
];
