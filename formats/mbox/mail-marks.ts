const DELETED = "messages that are marked as deleted";
const SPAM = "messages that are marked as spam";
const UNSENT = "messages that are marked as drafts or not sent";

/** Why a message that is still in a mailbox's file does not belong to it, going by the mail program's own marks. */
export function whyNotKept(header: (name: string) => string): string | undefined {
  const hasBit = (hex: string, bit: number): boolean => (Number.parseInt(hex, 16) & bit) !== 0;
  const evolution = header("x-evolution").split("-")[1] ?? "";
  const labels = [
    ...header("x-gmail-labels").split(","),
    ...`${header("x-keywords")} ${header("x-mozilla-keys")}`.split(/[\s,]+/),
  ];
  const hasLabel = (pattern: RegExp): boolean => labels.some((label) => pattern.test(label.trim()));
  const status = header("x-status");

  const isExpunged = hasBit(header("x-mozilla-status"), 0x8) || hasBit(header("x-mozilla-status2"), 0x200000);
  if (isExpunged || status.includes("D") || hasBit(evolution, 0x2) || hasLabel(/^(trash|bin)$/i))
    return DELETED;
  if (hasBit(evolution, 0x80) || hasLabel(/^(spam|\$?junk)$/i)) return SPAM;
  const isDraft =
    header("x-mozilla-draft-info") !== "" || header("x-unsent") === "1" || /^[A-Z]*T[A-Z]*$/.test(status);
  const isQueued = hasBit(header("x-mozilla-status"), 0x800);
  if (isDraft || isQueued || hasBit(evolution, 0x4) || hasLabel(/^drafts?$/i)) return UNSENT;
  return header("x-imap") === "" ? undefined : "a mail program's own notes";
}
