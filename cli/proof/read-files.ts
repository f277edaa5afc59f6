import { readFile } from "node:fs/promises";
import { messageOf, Unusable } from "../../commands/ports/store-faults.ts";

/** `--key` takes the key's line, or a file that holds it. */
export async function verifierKeyIn(option: string): Promise<string> {
  if (/\+[\da-f]{8}\+/.test(option)) return option.trim();
  return (await readTextFile(option)).trim();
}

async function readTextFile(path: string): Promise<string> {
  try {
    const bytes = await readFile(path);
    // PowerShell saves what is piped to a file as UTF-16.
    return new TextDecoder(bytes[0] === 0xff ? "utf-16le" : "utf-8").decode(bytes);
  } catch (error) {
    throw new Unusable(`Cannot read ${path}: ${messageOf(error)}`);
  }
}

export async function readJsonFile(path: string): Promise<unknown> {
  const text = await readTextFile(path);
  try {
    return JSON.parse(text);
  } catch (error) {
    throw new Unusable(`${path} is not JSON: ${messageOf(error)}`);
  }
}
