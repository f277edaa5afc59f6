import { once } from "node:events";

/** Users' text must not steer the terminal, so control and direction characters are spelled out. */
export function printable(text: string): string {
  return text.replace(/[\p{Cc}\u202a-\u202e\u2066-\u2069]/gu, (character) => {
    return `\\u${character.charCodeAt(0).toString(16).padStart(4, "0")}`;
  });
}

/** Waits for a slow pipe, so that long output is never held in memory. */
async function write(text: string): Promise<void> {
  if (!process.stdout.write(text)) await once(process.stdout, "drain");
}

export function print(line: string): Promise<void> {
  return write(`${printable(line)}\n`);
}

/** A file goes to a pipe exactly as it is, and to a terminal with its lines and tabs but no other controls. */
export async function printFile(chunks: AsyncIterable<string>): Promise<void> {
  for await (const chunk of chunks) {
    await write(process.stdout.isTTY ? chunk.replace(/[^\t\r\n]+/g, printable).replaceAll("\r", "") : chunk);
  }
}

/** The result for programs with `--json`, and otherwise the lines for people. */
export async function report(
  { json }: { readonly json?: boolean },
  result: unknown,
  ...lines: string[]
): Promise<void> {
  if (json) return print(JSON.stringify(result));
  for (const line of lines) await print(line);
}

/** `{ "items": [...] }`, printed as the items come. */
export async function printItems(items: AsyncIterable<unknown>): Promise<void> {
  let separator = "";
  await write('{"items":[');
  for await (const item of items) {
    await write(separator + printable(JSON.stringify(item)));
    separator = ",";
  }
  await write("]}\n");
}
