import type { IncomingMessage } from "node:http";
import { messageOf } from "../../commands/ports/store-faults.ts";
import { type LimitName, type Limits, pastLimit } from "../../domain/limits.ts";
import { invalid, Refused } from "../../domain/refusal.ts";

function tooLarge(limits: Limits, limit: LimitName): Refused {
  return new Refused(pastLimit(limits, limit, "The request is too large"));
}

function cutOff(): Refused {
  return new Refused(invalid("", "The request ended before its body was complete."));
}

/**
 * The body as a stream that ends in a refusal if it grows past the limit. The request is left open
 * then, so that the refusal can still be sent.
 */
export async function* bodyOf(
  request: IncomingMessage,
  limits: Limits,
  limit: LimitName,
): AsyncGenerator<Buffer> {
  if (Number(request.headers["content-length"]) > limits[limit]) throw tooLarge(limits, limit);
  let size = 0;
  try {
    for await (const chunk of request.iterator({ destroyOnReturn: false })) {
      size += chunk.length;
      if (size > limits[limit]) break;
      yield chunk;
    }
  } catch {
    throw cutOff();
  } finally {
    // What is left must be read away, or the connection's next request would wait behind it.
    request.resume();
  }
  if (size > limits[limit]) throw tooLarge(limits, limit);
}

/** Whatever its Content-Type says, so that a bare `curl -d` works. An empty body is `{}`. */
export async function jsonOf(request: IncomingMessage, limits: Limits): Promise<unknown> {
  const text = (await collect(request, limits)).toString().replace(/^\uFEFF/, "");
  try {
    return text === "" ? {} : JSON.parse(text);
  } catch (error) {
    // V8 quotes the text around the fault, which may be a password.
    const cause = messageOf(error).replace(/, (\.\.\.)?".*$/s, "");
    throw new Refused(invalid("", `The body is not valid JSON: ${cause}.`));
  }
}

/** With plain listeners: an async iterator costs more than all else that a small command needs. */
function collect(request: IncomingMessage, limits: Limits): Promise<Buffer> {
  return new Promise((resolve, reject) => {
    if (Number(request.headers["content-length"]) > limits.changeBytes) {
      return reject(tooLarge(limits, "changeBytes"));
    }
    if (request.destroyed) return reject(cutOff());
    const chunks: Buffer[] = [];
    let size = 0;
    request.on("data", function keep(chunk: Buffer) {
      size += chunk.length;
      if (size <= limits.changeBytes) return void chunks.push(chunk);
      // The rest is read away unseen, and nothing is held for however long that takes.
      request.off("data", keep).resume();
      chunks.length = 0;
      reject(tooLarge(limits, "changeBytes"));
    });
    request.on("end", () => resolve(Buffer.concat(chunks)));
    request.on("error", () => reject(cutOff()));
  });
}
