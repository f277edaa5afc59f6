import { beforeAll, expect, test } from "vitest";
import { createApiKey } from "../../../commands/integrations/create-api-key.ts";
import { createWebhook } from "../../../commands/integrations/create-webhook.ts";
import { createInvitation } from "../../../commands/joining/invitations.ts";
import { LEVELS } from "../../../domain/rights/levels.ts";
import {
  board,
  copy,
  delegate,
  deleteThread,
  folder,
  folders,
  grant,
  link,
  merge,
  move,
  moveThread,
  page,
  post,
  purge,
  remove,
  rename,
  reply,
  restore,
  restoreThread,
  room,
  say,
  set,
  split,
} from "../../support/commands.js";
import { erase, given, internal, member } from "../../support/given.ts";

// Each account is named for the level that it holds on /Area, a private area.
const CALLERS = ["nobody", ...LEVELS, "admin"];
const PASSWORD = "a long password";

/** A command, and the lowest caller who may send it. */
const TABLE = [
  [folder("/Area/New"), "sysop"],
  [folder("/Area/New", { properties: { goWord: "new" } }), "manager"],
  [rename("/Area/Page", "Leaf"), "sysop"],
  [rename("/Area", "Region"), "manager"],
  [set("/Area/Page", { description: "A page" }), "sysop"],
  [set("/Area/Page", { goWord: "page" }), "manager"],
  [set("/Area/Page", { icon: "star" }), "manager"],
  [set("/Area/Room", { topic: "Chess" }), "host"],
  [{ type: "SetContent", node: "/Area/Page", body: "Text" }, "sysop"],
  [move("/Area/Page", "/Area/Folder"), "sysop"],
  [move("/Area/Page", "/Area", { before: "/Area/Folder" }), "sysop"],
  [copy("/Area/Page", "/Area/Folder"), "sysop"],
  [link("/Area/Page", "/Area/Folder"), "sysop"],
  [{ type: "UnlinkNode", node: "/Area/Link" }, "sysop"],
  [remove("/Area/Page"), "sysop"],
  [remove("/Area"), "admin"],
  [restore("/Area/Old"), "sysop", "not-found"],
  [purge("/Area/Old"), "manager", "not-found"],
  [{ type: "LockNode", node: "/Area/Page" }, "sysop"],
  [{ type: "UnlockNode", node: "/Area/Page" }, "sysop"],
  [post("/Area/Board", "Hello"), "user"],
  [{ type: "ImportMessage", board: "/Area/Board", subject: "Hello", body: "", author: "A member" }, "sysop"],
  [{ type: "ImportPage", parent: "/Area", name: "Old page", body: "", author: "A member" }, "sysop"],
  [say("/Area/Room", "Hello"), "user"],
  [{ type: "RemoveLine", room: "/Area/Room", line: 1 }, "host"],
  [{ type: "RestoreLine", room: "/Area/Room", line: 1 }, "host"],
  [{ type: "Mute", room: "/Area/Room", account: "user" }, "host"],
  [{ type: "Unmute", room: "/Area/Room", account: "user" }, "host"],
  [{ type: "SetToken", node: "/Area/Folder", token: null, private: true }, "manager"],
  [delegate("/Area/Folder", "nobody", "sysop"), "manager"],
  [delegate("/Area/Folder", "nobody", "manager"), "manager"],
  [delegate("/Area", "nobody", "manager"), "admin"],
  [delegate("/Area/Folder", "nobody", "super"), "admin"],
  [{ type: "Grant", node: "/Area", account: "nobody", level: "sysop" }, "manager"],
  [{ type: "Revoke", node: "/Area", account: "viewer" }, "manager"],
  [{ type: "Revoke", node: "/Area", account: "manager" }, "admin"],
];

/** These name no node, so even the caller who cannot see /Area is told that they are forbidden. */
const SITE_WIDE = [
  [{ type: "SetDisplayName", account: "other", displayName: "Another" }, "admin"],
  [{ type: "SetProfile", account: "other", about: "Words" }, "admin"],
  [{ type: "RemoveSecondFactor", account: "other" }, "admin"],
  [{ type: "CreateToken", name: "Spare" }, "manager"],
  [{ type: "CreateAccount", login: "new", password: PASSWORD }, "admin"],
  [{ type: "ImportAccount", login: "mover", email: "mover@example.org" }, "admin"],
  [{ type: "SetPassword", account: "other", password: PASSWORD }, "admin"],
  [{ type: "DisableAccount", account: "other" }, "admin"],
  [{ type: "EnableAccount", account: "other" }, "admin"],
  [erase("other"), "admin"],
  [{ type: "JoinFormerMember", formerMember: LEVELS.length + 4, account: "other" }, "admin"],
  [{ type: "RevokeApiKey", key: "key" }, "admin"],
  [{ type: "RemoveWebhook", webhook: "hook" }, "admin"],
  [{ type: "RevokeInvitation", invitation: "1" }, "admin"],
  [{ type: "RemoveEmail", account: "other" }, "admin"],
  [{ type: "CreateGroup", name: "new" }, "admin"],
  [{ type: "AddMember", group: "crew", account: "other" }, "admin"],
  [{ type: "RemoveMember", group: "crew", account: "other" }, "admin"],
];

/** These read history, so their levels are tested beside the other tests of undo. */
const FROM_HISTORY = ["Undo", "RevertNode"];
/** The tests of the content repository have these. */
const OF_CONTENT = ["DefineNodeType", "RemoveNodeType", "SetBinary", "ImportContent"];

/** The tests of members on the site have these. */
const OF_PICTURES = ["SetAttachments", "SetLogo"];
/** test/api/proposals/ and test/api/moderation/ have tables of their own. */
const isTestedApart = (type) => /Propos|Schedule|Report|Case|Appeal|Suspen|^Re(move|store)Post/.test(type);

const OF_THREADS = ["MoveThread", "DeleteThread", "RestoreThread", "SplitThread", "MergeThreads"];

let site;

beforeAll(async () => {
  site = await given(
    member("other"),
    ["nobody", ...LEVELS].map((login) => grant("/", login, "user")),
    folders("/Area", "/Area/Folder", "/Area/Old"),
    page("/Area/Page"),
    board("/Area/Board"),
    room("/Area/Room"),
    link("/Area/Board", "/Area", { name: "Link" }),
    say("/Area/Room", "First"),
    { type: "ImportMessage", board: "/Area/Board", subject: "Old", body: "", author: "A former member" },
    remove("/Area/Old"),
    { type: "CreateGroup", name: "crew" },
    ...LEVELS.map((level) => delegate("/Area", level, level, { private: true })),
  );
  await site.admin.change(
    internal(createInvitation, { groups: [], uses: 1 }),
    internal(createApiKey, { key: "key", account: "other", name: "Spare" }),
    internal(createWebhook, { webhook: "hook", account: "other", url: "https://hooks.invalid" }),
  );
});

async function outcomes(command) {
  return Object.fromEntries(
    await Promise.all(CALLERS.map(async (login) => [login, await site.as(login).outcome(command)])),
  );
}

function expected(least, refusalOf) {
  return Object.fromEntries(
    CALLERS.map((login, index) => [login, index >= CALLERS.indexOf(least) ? "ok" : refusalOf(login, index)]),
  );
}

test.each(TABLE)("%j needs %s", async (command, least, belowSysop = "forbidden") => {
  const refusalOf = (login, index) =>
    login === "nobody" ? "not-found" : index < CALLERS.indexOf("sysop") ? belowSysop : "forbidden";
  expect(await outcomes(command)).toEqual(expected(least, refusalOf));
});

test.each(SITE_WIDE)("%j needs %s", async (command, least) => {
  expect(await outcomes(command)).toEqual(expected(least, () => "forbidden"));
});

test("the commands for threads need host, and below observer nobody learns of the thread", async () => {
  const [first, other] = [
    await site.admin.make(post("/Area/Board", "A")),
    await site.admin.make(post("/Area/Board", "B")),
  ];
  const answer = await site.admin.make(reply("/Area/Board", first));
  const commands = [
    moveThread(first, "/Area/Board"),
    deleteThread(first),
    restoreThread(first),
    split([answer]),
    merge(first, other),
  ];
  const refusalOf = (_, index) => (index < CALLERS.indexOf("observer") ? "not-found" : "forbidden");

  expect(commands.map(({ type }) => type)).toEqual(OF_THREADS);
  for (const command of commands) expect(await outcomes(command)).toEqual(expected("host", refusalOf));
});

test("no command is missing from these tables", () => {
  const tested = [
    ...FROM_HISTORY,
    ...OF_THREADS,
    ...OF_CONTENT,
    ...OF_PICTURES,
    ...[...TABLE, ...SITE_WIDE].map(([{ type }]) => type),
  ];

  expect(
    [...site.rules.commands.keys()].filter((type) => !tested.includes(type) && !isTestedApart(type)),
  ).toEqual([]);
});
