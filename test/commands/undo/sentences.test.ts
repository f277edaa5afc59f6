import { beforeAll, expect, test } from "vitest";
import { setOwnSecondFactor } from "../../../commands/accounts/second-factor.ts";
import { createApiKey } from "../../../commands/integrations/create-api-key.ts";
import { createWebhook } from "../../../commands/integrations/create-webhook.ts";
import { redirectWebhook } from "../../../commands/integrations/redirect-webhook.ts";
import { CORE_EVENT_TYPES } from "../../../domain/events.ts";
import { CONFLICTS } from "../../../domain/undo/conflicts.ts";
import { withArticle } from "../../../domain/wording.ts";
import {
  board,
  copy,
  create,
  delegate,
  deleteThread,
  folder,
  link,
  merge,
  move,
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
import { openUndoDesk } from "./area.js";

const password = "a long password";
const WORDS = { id: "words", hash: "" };
const REVISION = { revision: 1, text: WORDS, places: [], sources: [], uploads: [] };
const ATTRIBUTION = { type: "MessagesAttributed", account: "5", messages: [{ node: "2-1-9999" }] };
const account = (type, name = "eve") => ({ type, account: name });
const inRoom = (type, fields) => ({ type, room: "/Club/Lobby", ...fields });
const token = (node, fields) => ({ type: "SetToken", node, token: null, ...fields });
const body = (node, text) => ({ type: "SetContent", node, body: text });
const define = (name, ...names) => ({
  type: "DefineNodeType",
  name,
  properties: names.map((one) => ({ name: one, type: "Long" })),
});

/** In order: each command, and the sentences of its events. `$m` is the message. */
const EVENTS = [
  [{ type: "CreateAccount", login: "eve", password }, "Created account 6, which is now erased"],
  [{ type: "CreateAccount", login: "fay", password }, "Created the account of fay"],
  [account("DisableAccount", "fay"), "Disabled the account of fay"],
  [account("EnableAccount", "fay"), "Enabled the account of fay"],
  [{ ...account("SetPassword", "fay"), password }, "Set the password of fay"],
  [{ ...account("SetDisplayName", "fay"), displayName: "Fay" }, "Changed the display name of fay"],
  [account("RemoveSecondFactor", "admin"), "Removed the second factor of admin"],
  [{ type: "CreateGroup", name: "band" }, "Created the group band"],
  [{ ...account("AddMember"), group: "band" }, "Added erased account 6 to the group band"],
  [{ ...account("RemoveMember"), group: "band" }, "Removed erased account 6 from the group band"],
  [account("EraseAccount"), "Erased account 6"],
  [folder("/Club"), "Created the folder Club in /"],
  [board("/Club/News"), "Created the board News in /Club"],
  [room("/Club/Lobby"), "Created the room Lobby in /Club"],
  [page("/Guide"), "Created the page Guide in /"],
  [create("content", "/Mug"), "Created the content Mug in /"],
  [post("/Club/News", "Hello", "", { ref: "m" }), "Posted a message in /Club/News"],
  [
    { type: "ImportMessage", board: "/Club/News", subject: "Old", body: "", author: "Gil" },
    "Added the former member Gil",
    "Imported a message into /Club/News",
  ],
  [
    { type: "JoinFormerMember", formerMember: 8, account: "fay" },
    "Joined the former member Gil to the account of fay",
  ],
  [
    { type: "JoinFormerMember", formerMember: 8, account: null },
    "Parted the former member Gil from the account of fay",
  ],
  [rename("$m", "Hi"), "Changed the subject of a message"],
  [set("$m", { closed: true }), 'Marked the thread "Hi" as "Closed"'],
  [
    set("$m", { closed: null, pinned: true }),
    'Marked the thread "Hi" as "Pinned" and turned off "Closed" for the thread "Hi"',
  ],
  [reply("/Club/News", "$m", "", { ref: "r" }), "Posted a message in /Club/News"],
  [
    split(["$r"]),
    'Split a message off the thread "Hi", as the thread "Aside" in /Club/News',
    "Changed the subject of a message",
  ],
  [merge("$r", "$m"), 'Merged the thread "Aside" into the thread "Hi" in /Club/News'],
  [deleteThread("$m"), 'Deleted the thread "Hi" from /Club/News'],
  [restoreThread("$m"), 'Restored the thread "Hi" to /Club/News'],
  [set("/Club/News", { readOnly: false }), 'Turned off "Announcements only" for News'],
  [set("/Guide", { goWord: "help", topics: ["a"] }), "Changed go word and topics of Guide"],
  [set("/Mug", { price: 4 }), 'Changed the property "price" of Mug'],
  [set("/Mug", { price: 5, size: 2 }), 'Changed the properties "price" and "size" of Mug'],
  [body("/Guide", "Text"), "Changed the body of Guide"],
  [rename("/Guide", "Rules"), "Renamed Guide to Rules"],
  [move("/Rules", "/", { before: "/Club" }), "Reordered Rules in /"],
  [move("/Rules", "/Club"), "Moved Rules from / to /Club"],
  [copy("/Club/Rules", "/"), "Copied the page Rules to /"],
  [link("/Club/News", "/"), "Linked News into /"],
  [{ type: "UnlinkNode", node: "/News" }, "Unlinked News from /"],
  [remove("/Rules"), "Deleted Rules from /"],
  [restore("/Rules"), "Restored Rules to /"],
  [remove("/Rules"), "Deleted Rules from /"],
  [purge("/Rules"), "Purged Rules"],
  [{ type: "LockNode", node: "/Club", deep: true }, "Locked Club and all under it"],
  [{ type: "UnlockNode", node: "/Club" }, "Unlocked Club"],
  [
    delegate("/Club", "dee", "host"),
    "Created the token Club",
    "Put token 2 on Club",
    "Gave dee the level host on Club",
  ],
  [
    { type: "Grant", node: "/Club", group: "band", level: "user" },
    "Gave the group band the level user on Club",
  ],
  [{ type: "Revoke", node: "/Club", account: "dee" }, "Took the level host on Club from dee"],
  [token("/Club"), "Took the token off Club"],
  [token("/Club", { private: true }), "Made Club private"],
  [token("/Club", { private: false }), "Made Club open"],
  [say("/Club/Lobby", "Hello"), "Said something in Lobby"],
  [inRoom("RemoveLine", { line: 1 }), "Removed line 1 from Lobby"],
  [inRoom("RestoreLine", { line: 1 }), "Restored line 1 to Lobby"],
  [inRoom("Mute", { account: "dee" }), "Muted dee in Lobby"],
  [inRoom("Unmute", { account: "dee" }), "Unmuted dee in Lobby"],
  [define("Poll"), "Defined the node type Poll"],
  [define("Poll", "votes"), "Changed the node type Poll"],
  [{ type: "RemoveNodeType", name: "Poll" }, "Removed the node type Poll"],
  [{ type: "RevokeInvitation", invitation: "1" }, "Revoked invitation 1"],
  [{ type: "RemoveEmail", account: "dee" }, "Removed the e-mail address of dee"],
  [{ type: "RevokeApiKey", key: "k" }, 'Revoked the API key "Bot" of dee'],
  [
    { type: "RemoveWebhook", webhook: "w" },
    "Removed the webhook to two.example, which had the rights of dee",
  ],
];

/** Only their own routes send these, so they go to the writer directly, and first. */
const INTEGRATIONS = [
  [{ definition: setOwnSecondFactor, command: {}, facts: "f" }, "Turned on a second factor for admin"],
  [
    { definition: createApiKey, command: { key: "k", account: "dee", name: "Bot" } },
    'Made the API key "Bot" for dee',
  ],
  [
    { definition: createWebhook, command: { webhook: "w", account: "dee", url: "https://one.example" } },
    "Made the webhook to one.example, with the rights of dee",
  ],
  [
    {
      definition: redirectWebhook,
      command: { url: "https://two.example" },
      facts: { id: "w", account: "5" },
    },
    "Gave a webhook with the rights of dee a new address at two.example",
  ],
  [
    { definition: { decide: () => ({ events: [ATTRIBUTION] }) }, command: {} },
    "Attributed an imported message to dee",
  ],
  ...[
    [
      { type: "InvitationCreated", groups: ["crew"], uses: 2, expires: "2999", invitation: "1" },
      "Made invitation 1 for 2 people, into crew",
    ],
    [{ type: "SignedUp", invitation: "1", needsApproval: false }, "Signed up with invitation 1 from admin"],
    [{ type: "SignedUp", needsApproval: true }, "Signed up, and asked for approval"],
    [{ type: "SignUpDeclined" }, "Declined the sign-up of account 5"],
    [{ type: "SignUpApproved" }, "Approved the account of dee"],
    [
      { type: "EmailSet", from: null, to: { id: "address", hash: "" } },
      "Confirmed the e-mail address of dee",
    ],
    [{ type: "ResetLinkTaken" }, "Took a link that resets the password of dee"],
    [{ type: "Proposed", proposal: "1", ...REVISION }, "Made proposal 1"],
    [{ type: "ProposalRevised", proposal: "1", ...REVISION }, "Revised proposal 1"],
    [{ type: "ProposalSubmitted", proposal: "1" }, "Asked for a review of proposal 1"],
    [{ type: "ProposalWithdrawn", proposal: "1" }, "Withdrew proposal 1"],
    [{ type: "ProposalRejected", proposal: "1" }, "Rejected proposal 1"],
    [{ type: "ProposalReopened", proposal: "1" }, "Put proposal 1 up for review again"],
    [{ type: "ProposalApproved", proposal: "1", revision: 1 }, "Approved proposal 1"],
    [{ type: "ProposalScheduled", proposal: "1", at: "2999" }, "Scheduled proposal 1 for 2999"],
    [{ type: "ScheduleCancelled", proposal: "1" }, "Cancelled the schedule of proposal 1"],
    [{ type: "ProposalPublished", proposal: "1", made: [] }, "Published proposal 1"],
    [{ type: "Reported", case: "1", opens: { node: "3-1-1" }, category: "spam" }, "Made a report in case 1"],
    [{ type: "CaseDecided", case: "1", ruling: 0, action: "dismiss", area: "3-1-1" }, "Dismissed case 1"],
    [{ type: "CaseAmended", case: "1", ruling: 0, isUndone: true }, "Took back a decision in case 1"],
    [{ type: "Appealed", case: "1", text: WORDS }, "Appealed in case 1"],
    [{ type: "AppealDecided", case: "1", granted: true, statement: WORDS }, "Granted the appeal in case 1"],
    [
      { type: "SuspensionSet", node: "3-1-1", from: null, to: { until: null, level: "host", case: "1" } },
      "Suspended dee in the root",
    ],
  ].map(([event, sentence]) => [
    { definition: { decide: () => ({ events: [{ account: "5", ...event }] }) }, command: {} },
    sentence,
  ]),
];

/** What is there first, what `op` does, what `ann` then does, and the conflict. `@` is an area of the row's own. */
const P = "/@/F/Page";
const CONFLICTING = [
  [[], [page("/@/A")], [rename("/@/A", "B")], "It has been renamed since."],
  [[], [page("/@/A")], [move("/@/A", "/@/F")], "It has been moved since."],
  [[], [page("/@/A")], [set("/@/A", { price: 1 })], "Its properties have been changed since."],
  [[], [page("/@/A")], [body("/@/A", "B")], "Its content has been changed since."],
  [
    [],
    [page("/@/A")],
    [token("/@/A", { private: true })],
    "Its token or private mark has been changed since.",
  ],
  [[], [page("/@/A")], [remove("/@/A"), restore("/@/A")], "It has been deleted and restored since."],
  [[], [page("/@/A")], [link("/@/A", "/@/F")], "It has been linked to since."],
  [[], [folder("/@/A")], [page("/@/A/B")], "Something has been put in it since."],
  [[], [room("/@/A")], [say("/@/A", "B")], "Other people have used it since."],
  [
    [board("/@/B")],
    [post("/@/B", "A")],
    [post("/@/B", "B", "", { replyTo: "#" })],
    "It has been answered since.",
  ],
  [
    [],
    [set(P, { topics: ["a"] })],
    [set(P, { topics: ["b"] })],
    'Its property "Topics" has been changed since.',
  ],
  [[], [body(P, "A")], [body(P, "B")], "Its body has been changed since."],
  [[], [body(P, "A")], [remove(P)], "It has been deleted since."],
  [[], [body(P, "A")], [remove(P), purge(P)], "It has been purged since."],
  [[], [move(P, "/@")], [remove("/@/F")], "Its old place has been deleted since."],
  [[], [move(P, "/@")], [remove("/@/F"), purge("/@/F")], "Its old place has been purged since."],
  [[], [remove(P)], [restore(P), remove(P)], "It has been restored and deleted again since."],
  [[remove("/@/F")], [restore("/@/F")], [body(P, "A")], "Somebody else has worked in it since."],
  [
    [],
    [delegate(P, "dee", "user")],
    [delegate(P, "bob", "user")],
    "Rights have been granted on its token since.",
  ],
  [
    [delegate(P, "bob", "user")],
    [delegate(P, "dee", "user")],
    [delegate(P, "dee", "host")],
    "That level has been changed since.",
  ],
  [
    [],
    [account("DisableAccount", "bob")],
    [account("EnableAccount", "bob"), account("DisableAccount", "bob")],
    "Somebody else has decided the same since.",
  ],
  [
    [room("/@/R")],
    [{ type: "Mute", room: "/@/R", account: "dee" }],
    [{ type: "Mute", room: "/@/R", account: "dee", until: "2999-01-01T00:00:00Z" }],
    "A later decision has taken its place.",
  ],
];

let desk;
beforeAll(async () => {
  desk = await openUndoDesk();
});

test("every type of event, the built-in editors' too, is told in plain English", async () => {
  const { change: from } = await desk.writer.enqueue({
    caller: { account: "1" },
    commands: INTEGRATIONS.map(([step]) => step),
  });
  await desk.admin.change(...EVENTS.map(([command]) => command));
  const events = [];
  for await (const logged of desk.history.select({ actor: "1", from })) events.unshift(logged);

  const sentences = await Promise.all(
    events.map((logged) => desk.history.sentence({ account: "1" }, logged)),
  );

  expect(sentences).toEqual([...INTEGRATIONS, ...EVENTS].flatMap(([, ...expected]) => expected));
  const types = [
    ...CORE_EVENT_TYPES,
    ...desk.editors.all.flatMap((editor) => Object.keys(editor.events ?? {})),
  ];
  expect(types.filter((type) => !events.some(({ event }) => event.type === type))).toEqual([]);
});

test.each(CONFLICTING.map((row, index) => [row[3], index, ...row]))(
  "a conflict says: %s",
  async (sentence, top, first, own, theirs) => {
    const placed = (commands, id) =>
      JSON.parse(JSON.stringify(commands).replaceAll("@", top).replace("#", id));
    await desk.admin.change(...placed([folder("/@"), folder("/@/F"), page(P), ...first]));
    const { change, results } = await desk.op.change(...placed(own));
    const later = await desk.ann.change(...placed(theirs, results[0].id));

    const { conflicts } = await desk.preview({ change });

    expect(conflicts.map(({ detail }) => detail.split(/(?<=change \d+): /)[0])).toEqual([
      `${sentence} See change ${later.change}`,
    ]);
  },
);

test("the conflicts that name no later change are whole sentences too, and there are no others", () => {
  const shown = CONFLICTING.map((row) => row[3]);

  expect(Object.values(CONFLICTS).filter((sentence) => !shown.includes(sentence))).toEqual([
    "Its thread has been split or merged since.",
    "Its old thread has been moved, merged or deleted since.",
    "Its old content has been erased.",
    "An event of this type cannot be undone.",
    "Its service offers you no way to undo it.",
    "It is in the trash now, or out of your reach.",
    "Part of it lies outside the areas where you are a sysop.",
  ]);
});

test("a third party's kind gets the right article", () => {
  expect(["entry", "message", "unit", "upload"].map(withArticle)).toEqual([
    "an entry",
    "a message",
    "a unit",
    "an upload",
  ]);
});
