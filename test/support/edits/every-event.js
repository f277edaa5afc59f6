import { TOTP } from "otpauth";
import {
  board,
  copy,
  delegate,
  deleteThread,
  download,
  folder,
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
} from "../commands.js";
import { Session } from "../session.js";
import { Visitor } from "../visitor.js";
import { everyJoiningEvent } from "./every-joining-event.js";
import { everyReviewEvent } from "./every-review-event.js";

/** Makes a small site whose log holds every built-in type of event. */
export async function makeEveryEvent(admin, password) {
  const upload = await admin.ok("POST", "/content?name=rules.txt", {
    body: "No running.\n",
    headers: { "Content-Type": "text/plain" },
  });
  const line = { room: "/Club/Lobby", line: 1 };
  const changes = [
    ["member", "leaver"].map((login) => ({ type: "CreateAccount", login, password })),
    [
      { type: "CreateGroup", name: "crew" },
      ...["AddMember", "RemoveMember", "AddMember"].map((type) => ({
        type,
        group: "crew",
        account: "member",
      })),
    ],
    ["DisableAccount", "EnableAccount"].map((type) => ({ type, account: "member" })),
    [
      { type: "SetPassword", account: "member", password },
      { type: "EraseAccount", account: "leaver" },
    ],
    [
      folder("/Club"),
      board("/Club/News"),
      board("/Club/Family", { dataSet: 2 }),
      room("/Club/Lobby"),
      page("/Guide", { body: "First" }),
      download("/Club/Rules", { content: upload.id }),
    ],
    [
      rename("/Guide", "Handbook"),
      set("/Handbook", { goWord: "help", notes: "For sysops" }),
      { type: "SetContent", node: "/Handbook", body: "Second" },
      move("/Handbook", "/Club"),
    ],
    [
      post("/Club/News", "Welcome", "Hello, all.", { ref: "a" }),
      post("/Club/News", "Re: Welcome", "Hello.", { replyTo: "$a" }),
      say("/Club/Lobby", "Anybody here?"),
    ],
    [
      { type: "RemoveLine", ...line },
      { type: "RestoreLine", ...line },
      ...["Mute", "Unmute"].map((type) => ({ type, room: line.room, account: "member" })),
    ],
    [
      link("/Club/News", "/"),
      link("/Club/Lobby", "/"),
      { type: "UnlinkNode", node: "/Lobby" },
      copy("/Club/Handbook", "/"),
    ],
    [
      remove("/Handbook"),
      restore("/Handbook"),
      page("/Scrap", { body: "Gone for good" }),
      remove("/Scrap"),
      purge("/Scrap"),
    ],
    ["LockNode", "UnlockNode"].map((type) => ({ type, node: "/Club" })),
    [
      delegate("/Club", "member", "host"),
      { type: "Revoke", node: "/Club", account: "member" },
      { type: "Grant", node: "/Club", group: "crew", level: "sysop" },
    ],
    [
      ...["app:Product", "app:Spare"].map((name) => ({
        type: "DefineNodeType",
        name,
        properties: [{ name: "price", type: "Decimal" }],
      })),
      { type: "RemoveNodeType", name: "app:Spare" },
      {
        type: "CreateNode",
        parent: "/Club",
        kind: "content",
        name: "Mug",
        properties: { "jcr:primaryType": "app:Product", price: "4.50" },
      },
    ],
  ];
  for (const [index, commands] of changes.entries()) {
    await admin.ok("POST", "/changes", {
      json: { commands, reason: `Step ${index + 1}` },
      headers: { "Idempotency-Key": `step-${index}` },
    });
  }
  const letter = {
    board: "/Club/News",
    subject: "Old news",
    body: "From before.",
    messageId: "1@example.org",
  };
  await admin.change({ type: "ImportMessage", ...letter, author: "A former member" });
  await admin.change(
    post("/Club/News", "Modems", "Which one?", { ref: "first" }),
    reply("/Club/News", "$first", "A fast one.", { ref: "second" }),
    reply("/Club/News", "$second", "Which cable?", { ref: "third" }),
    split(["$third"], "Cables"),
    merge("$third", "$first"),
    moveThread("$first", "/Club/Family"),
    deleteThread("$first"),
    restoreThread("$first"),
    remove("$first"),
    purge("$first"),
  );
  const [former] = await admin.all("/accounts", { former: true });
  await admin.ok("POST", "/invitations", { json: { formerMember: former.id } });
  await admin.change(
    {
      type: "ImportAccount",
      login: "mover",
      email: "mover@example.org",
      groups: ["crew"],
      aliases: [`${"a".repeat(22)}.aaaaaa`],
    },
    page("/Club/Moved here", { aliases: [`${"b".repeat(22)}.bbbbbb`] }),
    { type: "DefineNodeType", name: "app:Box", children: [{ name: "*", types: ["app:Product"] }] },
  );
  await admin.change({ type: "JoinFormerMember", formerMember: former.id, account: "member" });
  const visitor = new Visitor(admin.server);
  const secret = "A".repeat(32);
  await visitor.signIn("member", password);
  await visitor.open("/account/second-factor", {
    secret,
    code: new TOTP({ secret }).generate(),
    current: password,
  });
  await admin.change(
    { type: "RemoveSecondFactor", account: "member" },
    { type: "SetDisplayName", account: "member", displayName: "A member" },
  );
  const { change } = await admin.change(page("/Mistake"));
  await admin.change({ type: "Undo", change });
  const key = await admin.ok("POST", "/keys", { json: { account: "member", name: "Short-lived" } });
  await admin.ok("DELETE", `/keys/${key.id}`);
  // No group is made while it lasts, so it never has anything to send.
  const json = { url: "https://hooks.invalid/first", types: ["GroupCreated"] };
  const hook = await admin.ok("POST", "/webhooks", { json });
  await admin.ok("PATCH", `/webhooks/${hook.id}`, { json: { url: "https://hooks.invalid/second" } });
  await admin.ok("DELETE", `/webhooks/${hook.id}`);
  await everyJoiningEvent(admin);
  await everyReviewEvent(admin, await Session.signIn(admin.server, "member", password));
}
