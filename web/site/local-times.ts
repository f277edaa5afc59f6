const format = new Intl.DateTimeFormat("en-GB", { dateStyle: "medium", timeStyle: "short" });

/** A time that does not say "UTC" is in the zone that the member has chosen, and stays. */
export function showLocalTimes(within: ParentNode): void {
  for (const time of within.querySelectorAll("time")) {
    if (time.textContent?.endsWith(" UTC")) time.textContent = format.format(new Date(time.dateTime));
  }
}
