import { type Refusal, refuse } from "./refusal.ts";

const KiB = 1024;
const MiB = 1024 * KiB;

export const DEFAULT_LIMITS = {
  changeCommands: 10_000,
  changeEvents: 10_000,
  changeBytes: 8 * MiB,
  treeDepth: 128,
  propertyBytes: 64 * KiB,
  bodyBytes: MiB,
  lineCharacters: 4000,
  uploadBytes: 100 * MiB,
  memberUploadBytes: 10 * MiB,
  memberStorageBytes: 200 * MiB,
  /** How long an upload waits for a command to name it. */
  uploadSeconds: 24 * 3600,
  webhookSeconds: 10,
  importBytes: 512 * MiB,
  unpackedBytes: 4096 * MiB,
  defaultPageSize: 100,
  pageSize: 1000,
  failedSignInsPerMinute: 10,
  failedSignInsPerAddress: 30,
  signOnsPerHour: 600,
  signUpsPerHour: 10,
  resetsPerHour: 100,
  invitationsPerHour: 100,
  mailsPerHour: 5,
  resetLinkSeconds: 3600,
  emailLinkSeconds: 24 * 3600,
  invitationSeconds: 7 * 24 * 3600,
  postsPerMinute: 120,
  editsPerMinute: 120,
  mentionsPerPost: 10,
  openProposals: 50,
  reportsPerDay: 20,
  newMemberPostSeconds: 30,
  newMemberLinks: 2,
  attachmentsPerPost: 10,
  followsPerMember: 500,
  notificationMailsPerHour: 20,
  queryRows: 100_000,
  queryMilliseconds: 5000,
};

export type LimitName = keyof typeof DEFAULT_LIMITS;
export type Limits = Readonly<Record<LimitName, number>>;

/** Waiting helps with these. All others are sizes. */
const RATES: ReadonlySet<LimitName> = new Set([
  "failedSignInsPerMinute",
  "failedSignInsPerAddress",
  "signOnsPerHour",
  "signUpsPerHour",
  "resetsPerHour",
  "invitationsPerHour",
  "mailsPerHour",
  "reportsPerDay",
  "newMemberPostSeconds",
  "notificationMailsPerHour",
  "postsPerMinute",
  "editsPerMinute",
]);

/** `what` opens the sentence: "The upload is too large". */
export function pastLimit(limits: Limits, limit: LimitName, what: string): Refusal {
  const code = RATES.has(limit) ? "rate-limited" : "too-large";
  const most = limits[limit];
  return refuse(code, `${what}: the limit ${limit} is ${most.toLocaleString("en")}.`, {
    limit,
    most,
  });
}

export function utf8Length(text: string): number {
  return new TextEncoder().encode(text).length;
}

/** A character of a string takes at most three bytes, so short texts need no counting. */
export function exceedsBytes(text: string, most: number): boolean {
  return text.length * 3 > most && utf8Length(text) > most;
}
