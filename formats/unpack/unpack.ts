import { pipeline } from "node:stream";
import { createGunzip } from "node:zlib";
import { messageOf } from "../../commands/ports/store-faults.ts";
import type { Limits } from "../../domain/limits.ts";
import { pastLimit } from "../../domain/limits.ts";
import { excerpt, invalid, Refused } from "../../domain/refusal.ts";
import type { Source } from "../source.ts";
import { bundleOf, closeAll, spoolSource } from "../source.ts";
import { Allowance } from "./allowance.ts";
import { filesInZip } from "./unzip.ts";

/** A zip of `.gz` files is how a list's archive comes. Nothing honest is packed deeper. */
const MOST_LAYERS = 2;
const OTHER_ARCHIVES = {
  "7z": /^7z\xbc\xaf/,
  bzip2: /^BZh\d1AY/,
  xz: /^\xfd7zXZ/,
  RAR: /^Rar!\W\W/,
  tar: /^.{257}ustar\W/s,
};

/** What is inside a `.gz`, a `.zip` or a folder of such, told by content. Closing the result closes the source too. */
export async function unpack(source: Source, limits: Limits): Promise<Source> {
  const allowance = new Allowance(limits, source.size);
  const opened = [source];
  const spool = async (bytes: AsyncIterable<Uint8Array>, name: string): Promise<Source> => {
    opened.push(await spoolSource(bytes, name));
    return opened.at(-1) as Source;
  };

  async function inside(file: Source, start: string): Promise<Source[] | undefined> {
    if (start.startsWith("\x1f\x8b"))
      return [await spool(gunzipped(file, allowance), file.name.replace(/\.gz$/i, ""))];
    if (!start.startsWith("PK\x03\x04") && !start.startsWith("PK\x05\x06")) return undefined;
    const zipped = await filesInZip(file, allowance);
    // A workbook is a zip too, but its parts are of no use one by one.
    if (zipped.some(({ name }) => name === "[Content_Types].xml" || name === "mimetype")) return undefined;
    const files: Source[] = [];
    for (const { name, bytes } of zipped) files.push(await spool(await bytes(), name));
    return files;
  }

  async function flatten(files: readonly Source[], layer: number): Promise<Source[]> {
    const plain: Source[] = [];
    for (const file of files) {
      const start = (await file.read(0, 512)).toString("latin1");
      const [other] = Object.entries(OTHER_ARCHIVES).find(([, mark]) => mark.test(start)) ?? [];
      if (other && files.length === 1)
        throw cannotUnpack(
          file,
          `It is a ${other} archive. Unpack it, and import its folder or a zip of that`,
        );
      const inner =
        layer < MOST_LAYERS &&
        (await inside(file, start).catch((error) => {
          throw error instanceof Refused ? error : cannotUnpack(file, causeOf(error));
        }));
      plain.push(...(inner ? await flatten(inner, layer + 1) : [file]));
    }
    return plain;
  }

  try {
    if (source.files && source.size > limits.unpackedBytes)
      throw new Refused(pastLimit(limits, "unpackedBytes", "The folder holds too much"));

    const files = await flatten(source.files ?? [source], 0);
    files.sort((a, b) => a.name.localeCompare(b.name, "en", { numeric: true }));
    if (files.length === 0) throw new Refused(invalid("file", "There is no file in it."));
    const whole = files.length === 1 ? (files[0] as Source) : await bundleOf(source.name, files);
    return { ...whole, close: () => closeAll(opened) };
  } catch (error) {
    await closeAll(opened);
    throw error;
  }
}

async function* gunzipped(file: Source, allowance: Allowance): AsyncGenerator<Buffer> {
  // The error that ends the pipeline also ends the loop.
  for await (const chunk of pipeline(file.open(), createGunzip({ chunkSize: 256 * 1024 }), () => undefined)) {
    allowance.takeBytes(chunk.length);
    yield chunk;
  }
}

function causeOf(error: unknown): string {
  const message = messageOf(error);
  const outside = /^(?:invalid relative path|absolute path): (.*)/s.exec(message)?.[1];
  if (outside) return `It names a path outside itself, ${excerpt(outside)}`;
  return /unexpected end|end of central directory/i.test(message) ? "It is cut off before its end" : message;
}

function cannotUnpack({ name }: Source, cause: string): Refused {
  return new Refused(invalid("file", `${name ? excerpt(name) : "The file"} cannot be unpacked. ${cause}.`));
}
