import { once } from "node:events";
import { get } from "node:http";
import { setTimeout } from "node:timers/promises";
import { folder, set } from "../support/commands.js";
import { Session } from "../support/session.js";
import { ms, percentile, whole, withSite } from "./rig.js";

const SUBSCRIBERS = 1000;
const ACCOUNTS = 20;
const RATE = 100;
const WARM_UP = 2 * RATE;
const CHANGES = 10 * RATE;

/** From just before a change is sent until a subscriber has it, for every change and every subscriber. */
export default function subscribers() {
  return withSite(async (admin, server) => {
    const accounts = Array.from({ length: ACCOUNTS }, (_, index) => ({
      type: "CreateAccount",
      login: `member${index}`,
      password: "a long password",
    }));
    const { position: start } = await admin.change(...accounts, folder("/Busy"));
    const members = await Promise.all(
      accounts.map(({ login, password }) => Session.signIn(server, login, password)),
    );
    const sentAt = [];
    const delays = [];

    const streams = [];
    for (let index = 0; index < SUBSCRIBERS; index += 1) {
      const headers = {
        accept: "text/event-stream",
        authorization: `Bearer ${members[index % ACCOUNTS].token}`,
      };
      const [response] = await once(
        get(`${server.url}/api/v1/events?after=${start}`, { headers }),
        "response",
      );
      let rest = "";
      response.setEncoding("latin1").on("error", () => undefined);
      response.on("data", (chunk) => {
        const [now, text] = [performance.now(), rest + chunk];
        const end = text.lastIndexOf("\n") + 1;
        rest = text.slice(end);
        for (const [, number] of text.slice(0, end).matchAll(/"category":"(\d+)"/g)) {
          if (number >= WARM_UP) delays.push(now - sentAt[number]);
        }
      });
      streams.push(response);
    }

    const begun = performance.now();
    const changes = [];
    for (let number = 0; number < WARM_UP + CHANGES; number += 1) {
      // A change that this process sends late counts from when it was due.
      sentAt[number] = begun + (number * 1000) / RATE;
      if (sentAt[number] > performance.now()) await setTimeout(sentAt[number] - performance.now());
      changes.push(admin.change(set("/Busy", { category: String(number) })));
    }
    await Promise.all(changes);
    for (let waited = 0; delays.length < SUBSCRIBERS * CHANGES && waited < 600; waited += 1) {
      await setTimeout(100);
    }
    for (const stream of streams) stream.destroy();

    const figure = `p99 ${ms(percentile(delays, 0.99))}; ${whole(delays.length)} of ${whole(SUBSCRIBERS * CHANGES)} delivered`;
    return [{ work: "1,000 live subscribers at 100 changes a second", figure }];
  });
}
