import type { JobStep } from "../../commands/decision.ts";
import { excerpt, invalid, Refused } from "../../domain/refusal.ts";
import { yieldIfBusy } from "../../projections/reading/yield-if-busy.ts";
import { append } from "../append.ts";
import type { Import, ImportFile, ImportTask } from "../importer.ts";
import { bundleOf, type Source } from "../source.ts";
import { decoded, isWide } from "./decode-text.ts";
import { countLineEnds, nameLines } from "./lines.ts";

/** How `nameLines`, `unreadable` and `stepFor` name lines. What stands in quotes is the file's own text. */
const MENTION = /"[^"]*"|\b([Ll])ines? (\d+(?:-\d+)?(?:(?:, | and )\d+(?:-\d+)?(?!\d| more))*)/g;

/** Numbers the lines of several files straight through, and tells people the file and its own line instead. */
export class JoinedLines {
  readonly #files: { readonly name: string; readonly before: number }[] = [];

  /** Files come in their order. `before` is the number of the last line ahead of this one. */
  add({ name }: Pick<Source, "name">, before: number): void {
    this.#files.push({ name, before });
  }

  /** The same contents, whose warnings and refusals name the files. */
  around(contents: Import): Import {
    return { ...contents, steps: (task) => this.#steps(contents, task) };
  }

  reworded(sentence: string): string {
    return sentence.replace(MENTION, (whole, initial?: string, ranges = "") => {
      if (!initial) return whole;
      const byFile = new Map<string, number[]>();
      for (const { name, line } of numbersIn(ranges).map((number) => this.#placeOf(number)))
        append(byFile, name, line);
      const named = Array.from(
        byFile,
        ([name, lines]) => `l${nameLines(lines).slice(1)} of ${excerpt(name)}`,
      );
      return initial + named.join(", ").slice(1);
    });
  }

  rewordedError(error: unknown): unknown {
    if (!(error instanceof Refused)) return error;
    const { detail, more } = error.refusal;
    const place = typeof more?.line === "number" ? this.#placeOf(more.line) : undefined;
    const located = place && { more: { ...more, file: place.name, line: place.line } };
    return new Refused({ ...error.refusal, ...located, detail: this.reworded(detail) });
  }

  async *#steps(contents: Import, task: ImportTask): AsyncGenerator<JobStep> {
    const warn = (sentence: string): void => task.warn(this.reworded(sentence));
    try {
      for await (const step of contents.steps({ ...task, warn }))
        yield step.where ? Object.assign(step, { where: this.#whereOf(step.where) }) : step;
    } catch (error) {
      throw this.rewordedError(error);
    }
  }

  /** Every step has one, so the usual form takes a short way. */
  #whereOf(where: string): string {
    if (!/^line \d+$/.test(where)) return this.reworded(where);
    const { name, line } = this.#placeOf(Number(where.slice("line ".length)));
    return `line ${line} of ${excerpt(name)}`;
  }

  #placeOf(number: number): { readonly name: string; readonly line: number } {
    const { name = "", before = 0 } = this.#files.findLast((file) => file.before < number) ?? {};
    return { name, line: number - before };
  }
}

/** For a format that reads several files as one text. */
export function readingAsOne(
  read: (file: ImportFile) => Promise<Import>,
): (file: ImportFile) => Promise<Import> {
  return async (file) => {
    if (!file.source.files) return read(file);
    const lines = new JoinedLines();
    let before = 0;
    for (const one of file.source.files) {
      if (await isWide(one)) {
        const detail = `${excerpt(one.name)} is UTF-16 or UTF-32. Save it as UTF-8, or import it by itself.`;
        throw new Refused(invalid("file", detail));
      }
      lines.add(one, before);
      before += await countLines(await bundleOf(one.name, [one]));
    }
    try {
      return lines.around(await read({ ...file, warn: (sentence) => file.warn(lines.reworded(sentence)) }));
    } catch (error) {
      throw lines.rewordedError(error);
    }
  };
}

async function countLines(source: Source): Promise<number> {
  let [count, last] = [0, ""];
  for await (const text of decoded(source, "latin1")) {
    count += countLineEnds(text) - Number(last === "\r" && text.startsWith("\n"));
    last = text.at(-1) ?? last;
    await yieldIfBusy();
  }
  return count;
}

function numbersIn(ranges: string): number[] {
  return Array.from(ranges.matchAll(/(\d+)(?:-(\d+))?/g)).flatMap(([, from, to = from]) =>
    Array.from({ length: Number(to) - Number(from) + 1 }, (_, step) => Number(from) + step),
  );
}
