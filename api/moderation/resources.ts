import type { Static } from "typebox";
import { Type } from "typebox";
import { CASE_STATES, REPORT_CATEGORIES } from "../../domain/moderation/case.ts";
import { nullable, PersonResource, Time } from "../../projections/resources.ts";

const State = Type.Enum([...CASE_STATES]);
const Words = nullable(Type.String({ description: "null once erased." }));

const AppealResource = nullable(
  Type.Object({ text: Words, at: Time, granted: nullable(Type.Boolean()), statement: Words }),
);

export const OwnCaseResource = Type.Object(
  {
    id: Type.String(),
    state: State,
    statement: Words,
    at: Time,
    done: Type.Array(Type.String(), { description: "What was done, in sentences." }),
    until: nullable(Time),
    text: nullable(Type.String({ description: "The member's words that it is about." })),
    mayAppeal: Type.Boolean(),
    appeal: AppealResource,
  },
  { title: "OwnCase", description: "It names nobody, and does not say whether there was a report." },
);
export type OwnCaseResource = Static<typeof OwnCaseResource>;

export const CaseResource = Type.Object(
  {
    id: Type.String(),
    state: State,
    openedAt: Time,
    node: Type.String(),
    line: nullable(Type.Integer()),
    title: Type.String(),
    member: nullable(PersonResource),
    text: nullable(Type.String({ description: "As it was first reported." })),
    textNow: nullable(Type.String({ description: "If it has been edited since." })),
    statement: Words,
    reports: Type.Array(
      Type.Object({ by: PersonResource, at: Time, category: Type.Enum([...REPORT_CATEGORIES]), text: Words }),
    ),
    rulings: Type.Array(
      Type.Object({
        by: PersonResource,
        at: Time,
        done: Type.String(),
        statement: Words,
        undone: Type.Boolean(),
      }),
    ),
    appeal: AppealResource,
    area: Type.Object(
      { id: Type.String(), name: Type.String() },
      { description: "The widest area around it that the caller hosts." },
    ),
    mayRemove: Type.Boolean(),
    maySuspend: Type.Boolean(),
    mayDecideAppeal: Type.Boolean(),
    record: Type.Optional(
      Type.Object(
        {
          posts: Type.Integer(),
          isNew: Type.Boolean(),
          isSuspended: Type.Boolean(),
          cases: Type.Array(Type.Object({ id: Type.String(), state: State, openedAt: Time })),
        },
        { description: "Of a single case: the member in that area." },
      ),
    ),
    context: Type.Optional(
      Type.Array(Type.Object({ author: Type.String(), text: Type.String() }), {
        description: "Of a single case: what was said just before.",
      }),
    ),
  },
  { title: "Case" },
);
export type CaseResource = Static<typeof CaseResource>;

export const ModerationCounts = Type.Object(
  {
    items: Type.Array(
      Type.Object({
        month: Type.String(),
        reports: Type.Integer(),
        actions: Type.Integer(),
        appeals: Type.Integer(),
        reversals: Type.Integer(),
      }),
    ),
  },
  { title: "ModerationCounts", description: "By month in UTC, the latest first." },
);
export type ModerationCounts = Static<typeof ModerationCounts>;
