import { deflateRawSync, inflateRawSync } from "node:zlib";

// A view's larger rows are deflated. The dictionary is part of the file's format: it never changes without that.

/** Deflating takes some 15 µs, which a shorter row does not repay. */
export const SHORTEST_PACKED = 560;

const dictionary = Buffer.from(
  '"writtenBy":"","origin":"","date":"20","author":{"id":"0m","job":"0m","via":"cli","reason":"","undoes":' +
    '"status":"live","version":1,"createdAt":"20","createdBy":"","updatedAt":"20","updatedBy":"","slot":"body","from":{"to":{' +
    '{"key":1,"logged":{"v":2,"position":1,"change":"1","index":0,"count":1,"at":"2026-01-01T00:00:00.000Z","actor":"1",' +
    '"event":{"type":"NodeCreated","node":"2-1-1","kind":"message","name":"","parent":"2-1-1","order":"a0",' +
    '"properties":{"replyTo":"2-1-1","thread":"2-1-1"},"naming":"subject","content":{"subject":{"id":"0m","hash":""},' +
    '"body":{"id":"0m","hash":""}},"post":true},"stamp":{"trail":["2-1-1","1-1-2","3-1-1"],"near":[1],"far":[]}},' +
    '"entry":1,"placedIn":"2-1-1","placedAs":"a0 1","placedAt":1}',
);

/** zlib's usual buffers take longer to set up than a row takes to pack. */
const OPTIONS = { dictionary, windowBits: 12, memLevel: 4, chunkSize: 1024 };

export function packRow(json: string): Buffer {
  return deflateRawSync(json, json.length > 16_384 ? { dictionary, level: 1 } : OPTIONS);
}

export function parseRow<R>(stored: unknown): R {
  if (typeof stored === "string") return JSON.parse(stored);
  const bytes = stored as Buffer;
  return JSON.parse(
    inflateRawSync(bytes, { dictionary, chunkSize: Math.max(1024, 4 * bytes.length) }).toString(),
  );
}
