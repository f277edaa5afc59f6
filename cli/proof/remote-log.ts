import type { Checkpoint } from "../../api/tlog/checkpoint.ts";
import {
  HASH_BYTES,
  remembering,
  splitHashes,
  subtreeHash,
  tilePath,
  widthOf,
} from "../../api/tlog/merkle.ts";
import { messageOf, Unusable } from "../../commands/ports/store-faults.ts";

const PATIENCE_MS = 60_000;
const LONGEST_ANSWER = 64 * 1024;
const NOT_LET_IN =
  "it is not public. Ask an administrator to set publicProof on the root, or put a valid API key of that site in SYSOP_TOKEN";

/** A site's `/tlog/`, which is trusted in nothing. */
export class RemoteLog {
  readonly #base: string;
  readonly #headers: Record<string, string>;

  constructor(site: URL, token?: string) {
    if (token && !/^[!-~]+$/.test(token)) throw new Unusable("SYSOP_TOKEN does not hold an API key.");
    this.#headers = token ? { authorization: `Bearer ${token}` } : {};
    this.#base = `${site.href.replace(/(\/tlog(\/checkpoint)?)?\/?$/, "")}/tlog/`;
  }

  async get(path: string): Promise<Buffer> {
    const url = this.#base + path;
    try {
      const response = await fetch(url, {
        headers: this.#headers,
        signal: AbortSignal.timeout(PATIENCE_MS),
        redirect: "error",
      });
      if (response.status === 401) throw new Error(NOT_LET_IN);
      if (!response.ok) throw new Error(`it answered ${response.status}`);
      let bytes = Buffer.alloc(0);
      for await (const chunk of response.body ?? []) {
        bytes = Buffer.concat([bytes, chunk]);
        if (bytes.length > LONGEST_ANSWER) throw new Error("its answer is too long");
      }
      return bytes;
    } catch (error) {
      throw new Unusable(
        `Cannot read ${url}: ${messageOf((error as Error).cause ?? error)}. Nothing was checked.`,
      );
    }
  }

  /** How a new checkpoint contradicts one that was seen before, if it does. */
  async contradiction(seen: Checkpoint, latest: Checkpoint): Promise<string | undefined> {
    if (latest.size < seen.size) return `It had ${seen.size} events, and now has only ${latest.size}.`;
    const differs = `Its first ${seen.size} events are not the ones that it signed before.`;
    if (latest.size === seen.size) return latest.root.equals(seen.root) ? undefined : differs;
    const tiles = remembering((level, index) => this.#tile(level, index, widthOf(latest.size, level, index)));
    if (!(await subtreeHash(tiles, 0, latest.size, seen.size)).equals(latest.root))
      return "Its tiles do not match its own checkpoint.";
    return (await subtreeHash(tiles, 0, seen.size)).equals(seen.root) ? undefined : differs;
  }

  async #tile(level: number, index: number, width: number): Promise<Buffer[]> {
    const path = `tile/${tilePath(level, index, width)}`;
    const bytes = await this.get(path);
    if (bytes.length !== width * HASH_BYTES)
      throw new Unusable(`${this.#base}${path} is not a tile. Nothing was checked.`);
    return splitHashes(bytes);
  }
}
