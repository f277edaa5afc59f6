import { once } from "node:events";
import { buffer } from "node:stream/consumers";
import PostalMime from "postal-mime";
import { SMTPServer } from "smtp-server";
import { eventually } from "./eventually.ts";
import { atEnd } from "./scratch.ts";

/** A real SMTP server on loopback. `refusals` maps an address to the reply code that it gets instead of 250. */
export async function startMailbox() {
  const box = { mails: [], refusals: new Map(), tries: [] };
  const server = new SMTPServer({
    authOptional: true,
    disabledCommands: ["STARTTLS"],
    allowInsecureAuth: true,
    disableReverseLookup: true,
    closeTimeout: 100,
    onAuth: (_, __, done) => done(new Error("Wrong password")),
    onRcptTo({ address }, _, done) {
      box.tries.push(address);
      const responseCode = box.refusals.get(address);
      done(responseCode && Object.assign(new Error("Not now, or not here"), { responseCode }));
    },
    async onData(stream, { envelope }, done) {
      const { subject, text, from, html, headers } = await PostalMime.parse(await buffer(stream));
      const url = /http\S+code=\w+/.exec(text)?.[0];
      box.mails.push({
        to: envelope.rcptTo[0].address,
        from,
        subject,
        text,
        html,
        headers,
        url,
        code: url?.split("=")[1],
      });
      done();
    },
  });
  // A site that is killed resets its connection.
  server.on("error", () => undefined);
  await once(server.listen(0, "127.0.0.1"), "listening");
  atEnd(() => new Promise((resolve) => server.close(resolve)));
  box.url = `smtp://127.0.0.1:${server.server.address().port}`;

  /** Waits for the next mail to an address, and takes it out of the box. */
  box.take = async (address) => {
    const place = () => box.mails.findIndex(({ to }) => to === address);
    await eventually(place).not.toBe(-1);
    return box.mails.splice(place(), 1)[0];
  };
  return box;
}
