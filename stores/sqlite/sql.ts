/** In characters. A batch of huge rows must not outgrow the longest string that Node can hold. */
const LONGEST_RUN = 2 ** 26;

export const LISTED = "(SELECT value FROM json_each(?))";

export function quote(name: string): string {
  return `"${name.replaceAll('"', '""')}"`;
}

/** The items as JSON lists, each the one value of a statement's run. Nearly always there is one. */
export function asJsonRuns(items: readonly unknown[]): [string][] {
  if (items.length === 0) return [];
  try {
    const text = JSON.stringify(items);
    if (text.length <= LONGEST_RUN || items.length === 1) return [[text]];
  } catch (error) {
    if (!(error instanceof RangeError) || items.length === 1) throw error;
  }
  const half = items.length >> 1;
  return [...asJsonRuns(items.slice(0, half)), ...asJsonRuns(items.slice(half))];
}
