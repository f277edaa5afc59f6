// C2SP's tlog-checkpoint, in a signed-note with an Ed25519 key.

import { createPrivateKey, createPublicKey, hash, type KeyObject, sign, verify } from "node:crypto";
import { Unusable } from "../../commands/ports/store-faults.ts";
import { HASH_BYTES } from "./merkle.ts";

/** What DER puts before a bare Ed25519 seed, and before a bare public key. */
const PRIVATE_PREFIX = Buffer.from("302e020100300506032b657004220420", "hex");
const PUBLIC_PREFIX = Buffer.from("302a300506032b6570032100", "hex");
const ED25519 = Buffer.of(1);
const KEY_ID_BYTES = 4;

export interface Checkpoint {
  /** Names one unbroken history. */
  readonly origin: string;
  readonly size: number;
  readonly root: Buffer;
  /** An extension line, which says why the origin is not the site's first. */
  readonly remark?: string;
}

export class SigningKey {
  readonly name: string;
  /** The one line that others check with. */
  readonly verifierKey: string;
  readonly #key: KeyObject;
  readonly #id: Buffer;

  constructor(seed: Buffer) {
    this.#key = createPrivateKey({
      key: Buffer.concat([PRIVATE_PREFIX, seed]),
      format: "der",
      type: "pkcs8",
    });
    const bare = createPublicKey(this.#key)
      .export({ format: "der", type: "spki" })
      .subarray(PUBLIC_PREFIX.length);
    const typed = Buffer.concat([ED25519, bare]);
    // A site's address can change, and its key's name must not.
    this.name = `sysop-desk/${hash("sha256", bare).slice(0, 16)}`;
    this.#id = keyIdOf(this.name, typed);
    this.verifierKey = `${this.name}+${this.#id.toString("hex")}+${typed.toString("base64")}`;
  }

  sign({ origin, size, root, remark }: Checkpoint): string {
    const text = `${origin}\n${size}\n${root.toString("base64")}\n${remark ? `${remark}\n` : ""}`;
    const signature = Buffer.concat([this.#id, sign(null, Buffer.from(text), this.#key)]);
    return `${text}\n— ${this.name} ${signature.toString("base64")}\n`;
  }
}

/** Throws unless the key has signed the note. Other signatures, such as witnesses', are passed over. */
export function openCheckpoint(note: string, verifierKey: string): Checkpoint {
  const [, name = "", id, encoded = ""] =
    /^([^\s+]+)\+([\da-f]{8})\+(\S{44})$/.exec(verifierKey.trim()) ?? [];
  const typed = Buffer.from(encoded, "base64");
  if (typed.length !== 33 || typed[0] !== ED25519[0] || keyIdOf(name, typed).toString("hex") !== id) {
    throw new Unusable("That is not a verifier key. A site serves its own, as one line, at /tlog/key.");
  }
  const key = createPublicKey({
    key: Buffer.concat([PUBLIC_PREFIX, typed.subarray(1)]),
    format: "der",
    type: "spki",
  });
  const cut = note.lastIndexOf("\n\n") + 1;
  const text = note.slice(0, cut);
  const isSigned = note
    .slice(cut)
    .split("\n", 100)
    .some((line) => {
      const signature = Buffer.from(
        line.startsWith(`— ${name} `) ? line.slice(name.length + 3) : "",
        "base64",
      );
      return (
        signature.toString("hex", 0, KEY_ID_BYTES) === id &&
        verify(null, Buffer.from(text), key, signature.subarray(KEY_ID_BYTES))
      );
    });
  if (!isSigned) throw new Unusable(`The checkpoint is not signed with the key ${name}.`);

  const [origin = "", size = "", root = "", remark] = text.split("\n");
  if (!/^[1-9]\d{0,14}$/.test(size) || Buffer.from(root, "base64").length !== HASH_BYTES)
    throw new Unusable("The signed note is no checkpoint.");
  return { origin, size: Number(size), root: Buffer.from(root, "base64"), remark: remark || undefined };
}

/** The root hash of a note that is trusted already. */
export function rootIn(note: string): Buffer {
  return Buffer.from(note.split("\n")[2] ?? "", "base64");
}

function keyIdOf(name: string, typedKey: Buffer): Buffer {
  return hash("sha256", Buffer.concat([Buffer.from(`${name}\n`), typedKey]), "buffer").subarray(
    0,
    KEY_ID_BYTES,
  );
}
