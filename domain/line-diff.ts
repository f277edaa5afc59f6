export interface DiffLine {
  readonly mark: "same" | "removed" | "added";
  readonly text: string;
}

/** Past this many pairs of lines, the changed stretch is shown as removed and added whole. */
const MOST_PAIRS = 4_000_000;

export function diffLines(before: string, after: string): DiffLine[] {
  const [old, now] = [linesOf(before), linesOf(after)];
  let head = 0;
  while (head < old.length && old[head] === now[head]) head += 1;
  let tail = 0;
  while (tail < Math.min(old.length, now.length) - head && old.at(-1 - tail) === now.at(-1 - tail)) tail += 1;
  return [
    ...marked("same", old.slice(0, head)),
    ...align(old.slice(head, old.length - tail), now.slice(head, now.length - tail)),
    ...marked("same", old.slice(old.length - tail)),
  ];
}

function linesOf(text: string): string[] {
  return text === "" ? [] : text.replace(/\r?\n$/, "").split(/\r?\n/);
}

function marked(mark: DiffLine["mark"], texts: readonly string[]): DiffLine[] {
  return texts.map((text) => ({ mark, text }));
}

/** By the longest common subsequence. */
function align(old: readonly string[], now: readonly string[]): DiffLine[] {
  if (old.length * now.length > MOST_PAIRS) return [...marked("removed", old), ...marked("added", now)];
  const width = now.length + 1;
  const lengths = new Uint32Array((old.length + 1) * width);
  const common = (i: number, j: number): number => lengths[i * width + j] ?? 0;
  for (let i = old.length - 1; i >= 0; i -= 1) {
    for (let j = now.length - 1; j >= 0; j -= 1) {
      lengths[i * width + j] =
        old[i] === now[j] ? common(i + 1, j + 1) + 1 : Math.max(common(i + 1, j), common(i, j + 1));
    }
  }

  const lines: DiffLine[] = [];
  let [i, j] = [0, 0];
  while (i < old.length && j < now.length) {
    const mark = old[i] === now[j] ? "same" : common(i + 1, j) >= common(i, j + 1) ? "removed" : "added";
    lines.push({ mark, text: (mark === "added" ? now[j] : old[i]) ?? "" });
    if (mark !== "added") i += 1;
    if (mark !== "removed") j += 1;
  }
  return [...lines, ...marked("removed", old.slice(i)), ...marked("added", now.slice(j))];
}

const CONTEXT_LINES = 2;

/** The changed lines and a few around them. Each stretch that is left out is one `undefined`. */
export function nearChanges(lines: readonly DiffLine[]): (DiffLine | undefined)[] {
  const isNear = (at: number): boolean =>
    lines.slice(Math.max(0, at - CONTEXT_LINES), at + CONTEXT_LINES + 1).some(({ mark }) => mark !== "same");
  return lines.flatMap((line, at) => (isNear(at) ? [line] : at === 0 || isNear(at - 1) ? [undefined] : []));
}
