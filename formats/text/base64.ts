/** The bytes of one line of MIME's Base64, which has 76 characters. */
const LINE_BYTES = 57;

/** In pieces that can be joined, and that can each be cut into whole lines. */
export async function* base64Of(
  chunks: AsyncIterable<Uint8Array> | Iterable<Uint8Array>,
): AsyncGenerator<string> {
  let rest = Buffer.alloc(0);
  for await (const chunk of chunks) {
    const bytes = Buffer.concat([rest, chunk]);
    const end = bytes.length - (bytes.length % LINE_BYTES);
    yield bytes.toString("base64", 0, end);
    rest = bytes.subarray(end);
  }
  yield rest.toString("base64");
}
