import { beforeEach, expect, test } from "vitest";
import { room, say } from "../../support/commands.js";
import { given, refused } from "../../support/given.ts";

const mute = (login, fields) => ({ type: "Mute", room: "/Lobby", account: login, ...fields });
const HELLO = say("/Lobby", "Hello");

let site;
let user;
let host;

beforeEach(async () => {
  site = await given(room("/Lobby"));
  [user, host] = [site.as("user"), site.as("host")];
});

test("a muted member cannot speak until a host lifts that", async () => {
  await host.change(mute("user"));
  expect(await user.outcome(HELLO)).toBe("muted");

  await host.change({ type: "Unmute", room: "/Lobby", account: "user" });

  expect(await user.outcome(HELLO)).toBe("ok");
});

test("a mute with an end runs out by itself", async () => {
  await host.change(mute("user", { until: new Date(Date.parse(site.now) + 60_000).toISOString() }));
  expect(await user.outcome(HELLO)).toBe("muted");

  site.wait(61);

  expect(await user.outcome(HELLO)).toBe("ok");
});

test.each([
  [mute("sysop"), "forbidden", "A host cannot be muted"],
  [mute("user", { until: "2030-12-31T23:59:60Z" }), "invalid", "is not a time"],
  [say("/Lobby", " \n"), "invalid", "cannot be empty"],
  [say("/", "Hello"), "invalid", "must name a chat room"],
  [{ type: "RemoveLine", room: "/Lobby", line: 1 }, "not-found", "no such line"],
])("%j is refused", async (command, code, why) => {
  expect(await host.decide(command)).toEqual(refused(code, why));
});

test("a line is limited in characters, of which an emoji is one", async () => {
  site.limits.lineCharacters = 3;

  expect(await user.outcome(say("/Lobby", "🙂🙂🙂"))).toBe("ok");
  expect(await user.decide(say("/Lobby", "four"))).toEqual(refused("too-large", "lineCharacters"));
});
