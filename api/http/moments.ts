import { Type } from "typebox";
import { invalid, orThrow, Refused } from "../../domain/refusal.ts";
import { type Moment, parseMoment } from "../../projections/history/moment.ts";
import type { Desk } from "../desk.ts";

export const MomentText = Type.Optional(Type.String({ description: "A position or an ISO time." }));

/** A position that the caller names must exist. It may have been reached through another process. */
export async function checkPosition(
  { replica, writer }: Desk,
  field: string,
  position: number,
): Promise<void> {
  if (position > replica.head.position) await writer.refresh();
  if (position <= replica.head.position) return;
  throw new Refused(
    invalid(field, `"${field}" is past the head of the log, which is at ${replica.head.position}.`),
  );
}

export async function momentOf(desk: Desk, field: string, text: string): Promise<Moment> {
  const moment = orThrow(parseMoment(field, text));
  if (typeof moment === "number") await checkPosition(desk, field, moment);
  return moment;
}
