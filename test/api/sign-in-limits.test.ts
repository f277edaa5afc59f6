import { beforeAll, expect, test } from "vitest";
import { networkOf } from "../../api/sign-in/network.ts";
import { PASSWORD, startSite } from "../support/site.ts";

const args = ["--trust-proxy", "1", "--limit", "failedSignInsPerAddress=6"];

let site;
let second;

beforeAll(async () => {
  site = await startSite({ args });
  second = await startSite({ args, stores: site.stores });
  await site.member("ann");
});

const from = (address) => ({ "X-Forwarded-For": address });
const verdictOf = ({ status, body }) => (status === 429 ? body.limit : status);
const signIn = async (server, address, login, password = "wrong") =>
  verdictOf(await server.guest.send("POST", "/login", { json: { login, password }, headers: from(address) }));

test("an address has one count of failures, whatever the login and the process", async () => {
  const burst = await Promise.all(
    Array.from({ length: 12 }, (_, index) => signIn(index % 2 ? site : second, "192.0.2.1", `name${index}`)),
  );

  expect(burst.sort()).toEqual([...Array(6).fill(401), ...Array(6).fill("failedSignInsPerAddress")]);
  expect(await signIn(second, "192.0.2.1", "ann", PASSWORD)).toBe("failedSignInsPerAddress");
  expect(await signIn(second, "192.0.2.2", "ann", PASSWORD)).toBe(200);
});

test("the addresses of one IPv6 network share a count", async () => {
  for (let host = 1; host <= 6; host += 1) await signIn(site, `2001:db8:0:1:${host}::1`, `name${host}`);

  expect(await signIn(site, "2001:db8:0:1::99", "ann", PASSWORD)).toBe("failedSignInsPerAddress");
  expect(await signIn(site, "2001:db8:0:2::99", "ann", PASSWORD)).toBe(200);
});

test("an address counts as the same however it is written, and with whatever port a proxy adds", () => {
  const ofOne = ["192.0.2.1", "::ffff:192.0.2.1", "::ffff:c000:201", "192.0.2.1:50123"].map(networkOf);
  const ofSix = ["2001:db8::1", "2001:0DB8:0:0::2%eth0", "[2001:db8::3]:50123"].map(networkOf);

  expect([new Set(ofOne).size, new Set(ofSix).size]).toEqual([1, 1]);
  expect(networkOf("::ffff:192.0.2.2")).not.toBe(ofOne[0]);
});

test("guesses at the current password count as failed sign-ins, in a dry run too", async () => {
  const member = await site.member("bob");
  const guess = async (current, dryRun) => {
    const commands = [{ type: "SetPassword", account: "bob", password: "another password", current }];
    const options = { json: { commands, dryRun }, headers: from("192.0.2.3") };
    return verdictOf(await member.send("POST", "/changes", options));
  };

  for (let count = 0; count < 6; count += 1) expect(await guess("wrong", count % 2 === 0)).toBe(403);

  expect(await guess(PASSWORD)).toBe("failedSignInsPerAddress");
  expect(await signIn(second, "192.0.2.3", "bob", PASSWORD)).toBe("failedSignInsPerAddress");
  expect(await signIn(site, "192.0.2.4", "bob", PASSWORD)).toBe(200);
});
