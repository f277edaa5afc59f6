interface Dated {
  readonly properties: { readonly date?: unknown };
  readonly createdAt: string;
}

/** An imported message's own date counts, unless it lies after the import and would hold its thread on top. */
export function writtenAt({ properties: { date }, createdAt }: Dated): string {
  return typeof date === "string" && Date.parse(date) < Date.parse(createdAt) ? date : createdAt;
}
