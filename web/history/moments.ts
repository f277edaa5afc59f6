// A `datetime-local` field speaks local time without a zone. The API takes ISO times.

export function asLocal(iso: string | undefined): string {
  const time = new Date(iso ?? "");
  if (Number.isNaN(time.getTime())) return "";
  return new Date(time.getTime() - time.getTimezoneOffset() * 60_000).toISOString().slice(0, 16);
}

/** The field has no seconds, so the end of a period takes in the whole of its minute. */
export function asIso(local: string, { endsPeriod = false } = {}): string | undefined {
  return new Date(new Date(local).getTime() + (endsPeriod ? 59_999 : 0)).toJSON() ?? undefined;
}
