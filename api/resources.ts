import { type Static, Type } from "typebox";
import { LEVELS } from "../domain/rights/levels.ts";
import { ofGains } from "../projections/reading/present-gains.ts";
import {
  AnyObject,
  EventResource,
  LevelOrNone,
  Makers,
  nullable,
  PersonResource,
  Time,
} from "../projections/resources.ts";

// What the routes answer with, beyond what the views' queries give.

const Level = Type.Enum([...LEVELS]);

export const Problem = Type.Object(
  {
    type: Type.String(),
    title: Type.String(),
    status: Type.Integer(),
    code: Type.String({ description: "Stable: programs branch on this." }),
    detail: Type.String(),
    command: Type.Optional(Type.Integer({ description: "The index of the failing command." })),
    proposedCommand: Type.Optional(
      Type.Integer({ description: "The index of the failing command within a proposal." }),
    ),
    field: Type.Optional(Type.String()),
    limit: Type.Optional(Type.String()),
    current: Type.Optional(AnyObject),
    head: Type.Optional(Type.Integer({ description: "With log-rewound: where the log now ends." })),
    restoredTo: Type.Optional(
      Type.Integer({ description: "With log-rewound: the end of the backup last restored." }),
    ),
  },
  { title: "Problem", description: "RFC 9457." },
);
export type Problem = Static<typeof Problem>;

export const ChangeResult = Type.Object(
  {
    change: nullable(Type.String({ description: "null if nothing was appended." })),
    position: Type.Integer(),
    results: Type.Array(Type.Object({ id: Type.Optional(Type.Union([Type.String(), Type.Integer()])) })),
    events: Type.Optional(Type.Array(EventResource, { description: "Of a dry run." })),
    ...ofGains,
  },
  { title: "ChangeResult" },
);
export type ChangeResult = Static<typeof ChangeResult>;

export const JobStarted = Type.Object({ job: Type.String() }, { title: "JobStarted" });
export type JobStarted = Static<typeof JobStarted>;

export const JobResource = Type.Object(
  {
    id: Type.String(),
    kind: Type.String(),
    dryRun: Type.Boolean(),
    state: Type.Enum(["checking", "running", "done", "failed", "interrupted"]),
    total: Type.Integer({ description: "Commands checked so far; once running, all that there are." }),
    done: Type.Integer({ description: "Commands written so far." }),
    position: Type.Integer(),
    report: Type.Optional(AnyObject),
    ...ofGains,
    error: Type.Optional(Problem),
  },
  { title: "Job" },
);
export type JobResource = Static<typeof JobResource>;

export const Me = Type.Object(
  {
    ...PersonResource.properties,
    account: PersonResource,
    groups: Type.Array(Type.String()),
    administrator: Type.Boolean(),
    appointedManager: Type.Boolean({
      description: "Whether they manage more than boards of their own, and so may list accounts and groups.",
    }),
  },
  { title: "Me" },
);
export type Me = Static<typeof Me>;

export const GrantResource = Type.Object(
  {
    token: Type.Integer(),
    tokenName: Type.String(),
    node: nullable(Type.String({ description: "The node that carries the token, if the caller sees it." })),
    path: nullable(Type.String()),
    account: Type.Optional(PersonResource),
    group: Type.Optional(Type.String()),
    level: Level,
    mask: Type.Integer(),
  },
  { title: "TokenRow", description: "One grant of a token." },
);
export type GrantResource = Static<typeof GrantResource>;

export const Rights = Type.Object(
  { level: LevelOrNone, mask: Type.Integer(), because: Type.Array(GrantResource) },
  { title: "Rights" },
);
export type Rights = Static<typeof Rights>;

export const AccessResource = Type.Object(
  {
    grants: Type.Array(GrantResource, { description: "Every grant that counts on the node." }),
    ifOpened: Type.Array(GrantResource, {
      description: "Grants that would count too without its private mark.",
    }),
    ifClosed: Type.Array(GrantResource, { description: "Grants that a private mark here would cut off." }),
  },
  { title: "Access" },
);
export type AccessResource = Static<typeof AccessResource>;

export const AccountResource = Type.Object(
  {
    ...PersonResource.properties,
    status: Type.Enum(["active", "disabled", "erased"]),
    groups: Type.Array(Type.String(), { description: "Shown to administrators." }),
    hasSecondFactor: Type.Optional(Type.Boolean({ description: "Only administrators are told." })),
    former: Type.Optional(
      Type.Object(
        { address: nullable(Type.String()), messages: Type.Integer(), joinedTo: nullable(PersonResource) },
        { description: "For the author of imported messages, who has no login and is disabled." },
      ),
    ),
  },
  { title: "Account" },
);
export type AccountResource = Static<typeof AccountResource>;

export const GroupResource = Type.Object(
  {
    name: Type.String(),
    builtIn: Type.Boolean(),
    members: Type.Array(PersonResource, { description: "Shown to administrators." }),
  },
  { title: "Group" },
);
export type GroupResource = Static<typeof GroupResource>;

export const TokenResource = Type.Object(
  {
    id: Type.Integer(),
    name: Type.String(),
    nodes: Type.Array(Type.Object({ id: Type.String(), path: nullable(Type.String()) })),
    grants: Type.Array(GrantResource),
  },
  { title: "Token" },
);
export type TokenResource = Static<typeof TokenResource>;

export const EventPage = Type.Object(
  {
    items: Type.Array(EventResource),
    position: Type.Integer({ description: "Go on with after= this." }),
    bookmark: Type.Optional(
      Type.String({ description: "With bookmarks: better to go on with than `position`." }),
    ),
    under: Type.Optional(
      Type.String({ description: "With bookmarks: the id of the node that is followed." }),
    ),
  },
  { title: "EventPage" },
);
export type EventPage = Static<typeof EventPage>;

const StoreState = Type.Enum(["ok", "unavailable"]);

export const Health = Type.Object(
  {
    status: Type.Enum(["ok", "starting", "unavailable"]),
    position: Type.Integer(),
    stores: Type.Object({ log: StoreState, vault: StoreState, views: StoreState }),
    warnings: Type.Optional(
      Type.Array(
        Type.Object({
          code: Type.Enum(["view-stuck", "disk-nearly-full", "log-losing-events"]),
          view: Type.Optional(Type.String()),
          detail: Type.String(),
        }),
        {
          description:
            "What needs an operator, if anything does. A warning alone leaves the status as it is.",
        },
      ),
    ),
  },
  { title: "Health" },
);
export type Health = Static<typeof Health>;

export const DenialResource = Type.Object(
  {
    id: Type.String(),
    at: Time,
    actor: nullable(PersonResource),
    key: Type.Optional(Type.String({ description: "The id of the API key that was used." })),
    address: Type.String(),
    route: Type.String(),
    code: Type.String(),
    command: Type.Optional(Type.String()),
    node: Type.Optional(Type.String()),
    others: Type.Optional(
      Type.Integer({ description: "How many more came just after, and were only counted." }),
    ),
  },
  { title: "Denial" },
);
export type DenialResource = Static<typeof DenialResource>;

export const KeyResource = Type.Object(
  {
    id: Type.String(),
    name: Type.String(),
    account: PersonResource,
    createdAt: Time,
    madeBy: Type.Optional(Makers),
  },
  { title: "ApiKey" },
);
export type KeyResource = Static<typeof KeyResource>;

export const WebhookResource = Type.Object(
  {
    id: Type.String(),
    url: Type.String(),
    account: PersonResource,
    under: nullable(Type.String()),
    types: nullable(Type.Array(Type.String())),
    createdAt: Time,
    madeBy: Makers,
    redirectedBy: Type.Optional({ ...Makers, description: "Likewise for who last gave it another address." }),
    paused: Type.Boolean(),
    pausedBecause: Type.Optional(
      Type.Enum(["gone", "log-rewound"], {
        description: "If it paused by itself. gone: its receiver answered 410.",
      }),
    ),
    rewoundTo: Type.Optional(Type.Integer({ description: "The position that the log last went back to." })),
    state: Type.Enum(["active", "failing", "paused"], {
      description: "Also paused while its account is disabled.",
    }),
    position: Type.Integer({ description: "All up to here has been delivered." }),
    lag: Type.Integer(),
    failures: Type.Integer({ description: "In a row." }),
    retryAt: nullable(Time),
  },
  { title: "Webhook" },
);
export type WebhookResource = Static<typeof WebhookResource>;

export const DeliveryResource = Type.Object(
  {
    event: Type.String({ description: "The event's id." }),
    type: Type.String(),
    at: Time,
    ms: Type.Integer(),
    ok: Type.Boolean(),
    status: Type.Optional(Type.Integer()),
    retryAfter: Type.Optional(Type.String({ description: "The receiver's Retry-After." })),
    error: Type.Optional(Type.String()),
  },
  { title: "Delivery" },
);
export type DeliveryResource = Static<typeof DeliveryResource>;
