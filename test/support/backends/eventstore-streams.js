// What the double stores: streams, and the metadata that hides their events until a scavenge.
import { randomUUID } from "node:crypto";
import { EventEmitter } from "node:events";

const SOFT_DELETED = "9223372036854775807";

/** By name: the events, each `{ id, type, contentType, data, metadata, created }`. */
export class Streams extends Map {
  growth = new EventEmitter().setMaxListeners(0);

  /** Appends an event as another program would. */
  add(name, { type = "Note", contentType = "application/json", data = "{}", metadata = "" } = {}) {
    const bytes = { data: Buffer.from(data), metadata: Buffer.from(metadata) };
    this.#push(name, [{ id: randomUUID(), type, contentType, ...bytes, created: Date.now() }]);
  }

  /** The stream need not exist. Its metadata is the last event of `$$name`. */
  setMetadata(name, metadata) {
    const data = JSON.stringify(metadata).replace(`"${SOFT_DELETED}"`, SOFT_DELETED);
    this.add(`$$${name}`, { type: "$metadata", data });
  }

  softDelete(name) {
    this.setMetadata(name, { ...this.#metadataOf(name), $tb: SOFT_DELETED });
  }

  /** The revisions that can be read, from `first` up to but without `end`. Nothing if it reads as missing. */
  visible(name) {
    const stored = this.get(name);
    if (!stored || this.#isSoftDeleted(name)) return undefined;
    const { $tb = 0, $maxCount = stored.length, $maxAge } = this.#metadataOf(name);
    const young = $maxAge ? stored.findIndex(({ created }) => created >= Date.now() - 1000 * $maxAge) : 0;
    const first = Math.max($tb, stored.length - $maxCount, young < 0 ? stored.length : young);
    return { first, end: stored.length };
  }

  /**
   * At the head, ids are not looked at. Behind it, a repeat is one whose ids are all stored in their places.
   * A soft-deleted stream also takes "no stream", and goes on with its old numbering.
   */
  commit(name, expected, events) {
    const stored = this.get(name) ?? [];
    const head = stored.length - 1;
    const isDeleted = this.#isSoftDeleted(name);
    if (expected === head || (isDeleted && expected < 0)) {
      if (isDeleted) this.setMetadata(name, { ...this.#metadataOf(name), $tb: head + 1 });
      this.#push(name, events);
      return { last: head + events.length };
    }
    const isRepeat =
      expected < head && events.every(({ id }, index) => stored[expected + 1 + index]?.id === id);
    return isRepeat ? { last: expected + events.length } : { expected, head };
  }

  #push(name, events) {
    const stored = this.get(name) ?? [];
    for (const event of events) stored.push(event);
    this.set(name, stored);
    this.growth.emit("appended", name);
  }

  #metadataOf(name) {
    return JSON.parse(this.get(`$$${name}`)?.at(-1).data ?? "{}");
  }

  #isSoftDeleted(name) {
    return this.#metadataOf(name).$tb === Number(SOFT_DELETED);
  }
}
