import { once } from "node:events";
import { connect, createServer } from "node:net";
import { atEnd } from "../scratch.ts";

/** Only for one server on loopback, whose client does not look for the others of a cluster. */
export function canProxy(url = "") {
  return /^(esdb|kurrentdb|mongodb):\/\/([^/]*@)?127\.0\.0\.1:\d+[/?].*(tls=false|directConnection=true)/.test(
    url,
  );
}

/** Stands on loopback before the server in a store's URL, so that a test can break the way to it. */
export async function startProxy(url) {
  const [address, port] = /127\.0\.0\.1:(\d+)/.exec(url);
  const sockets = new Set();
  let state = "open";

  const relay = (from, to) => {
    sockets.add(from);
    from.on("data", (bytes) => state === "open" && to.write(bytes));
    from.on("error", () => undefined);
    from.on("close", () => {
      sockets.delete(from);
      to.destroy();
    });
  };
  const server = createServer({ noDelay: true }, (client) => {
    if (state === "down") return client.destroy();
    const store = connect({ host: "127.0.0.1", port: Number(port), noDelay: true });
    relay(client, store);
    relay(store, client);
  });
  await once(server.listen(0, "127.0.0.1"), "listening");

  const cut = (next = "open") => {
    for (const socket of sockets) socket.destroy();
    state = next;
  };
  atEnd(() => {
    cut("down");
    server.close();
  });
  return {
    url: url.replace(address, `127.0.0.1:${server.address().port}`),
    /** Breaks every connection, and takes new ones. */
    cut: () => cut(),
    /** Breaks every connection, and each new one, until the next `cut`. */
    down: () => cut("down"),
    /** Swallows all that is sent either way, until the next `cut`. */
    silence: () => {
      state = "silent";
    },
  };
}
