import { beforeAll, expect, test } from "vitest";
import { board, delegate, post, remove, rename } from "../support/commands.js";
import { serveAccounts } from "./accounts.ts";

let admin;
let importer;
let imported;
let mail;
let own;

const reword = (node, body) => ({ type: "SetContent", node, body });

beforeAll(async () => {
  ({ admin, importer } = await serveAccounts(["importer"]));
  await admin.change(board("/List"), delegate("/List", "importer", "sysop"));
  const letter = { type: "ImportMessage", board: "/List", subject: "Hello", body: "Hers", author: "Ada" };
  mail = await importer.make(letter);
  imported = await importer.change(letter);
  own = await importer.make(post("/List", "Mine"));
  await importer.change(reword(mail, "Corrected"), reword(own, "Corrected"));
  await admin.change({ type: "Revoke", node: "/List", account: "importer" });
});

test("a revoked sysop may change their own posts, but not the mail that they imported", async () => {
  for (const edit of [(node) => reword(node, "Forged"), (node) => rename(node, "Forged"), remove]) {
    expect([await importer.outcome(edit(mail)), await importer.outcome(edit(own))]).toEqual([
      "forbidden",
      "ok",
    ]);
  }
  expect(await importer.outcome({ type: "Undo", change: imported.change })).toBe("forbidden");
});

test("the audit trail lists an importer's edit of imported mail, as it does any moderator's", async () => {
  const entries = await admin.all("/audit", { type: "ContentSet" });

  expect(entries.flatMap(({ events }) => events.map(({ subject }) => subject))).toEqual([mail]);
});
