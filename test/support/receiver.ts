import { once } from "node:events";
import { createServer } from "node:http";
import { text } from "node:stream/consumers";
import { atEnd } from "./scratch.ts";

/** A webhook receiver on loopback. `answer` decides each reply; `accepted` holds those that got a 2xx. */
export async function startReceiver() {
  const receiver = { attempts: [], accepted: [], answer: (response) => response.writeHead(204).end() };
  const server = createServer(async (request, response) => {
    const body = await text(request);
    const attempt = { path: request.url, headers: request.headers, body, event: JSON.parse(body) };
    receiver.attempts.push(attempt);
    receiver.answer(response, attempt);
    if (response.writableEnded && response.statusCode < 300) receiver.accepted.push(attempt);
  });
  await once(server.listen(0, "127.0.0.1"), "listening");
  atEnd(() => server.close().closeAllConnections());
  receiver.url = `http://127.0.0.1:${server.address().port}/hook`;
  receiver.ids = () => receiver.accepted.map(({ event }) => event.id);
  return receiver;
}
