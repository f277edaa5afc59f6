import type { Desk } from "../desk.ts";
import type { Services } from "../services.ts";

/** What joining and mail draw on. Both a route's call and a visit to a form have it. */
export interface JoiningTools extends Pick<Services, "addresses" | "mailer" | "publicUrl"> {
  readonly desk: Desk;
}

/** The version of the records of invitations, links and mails. */
export const RECORD_VERSION = 1;

export function inSeconds(seconds: number): string {
  return new Date(Date.now() + seconds * 1000).toISOString();
}
