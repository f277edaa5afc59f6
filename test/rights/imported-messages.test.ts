import { beforeAll, expect, test } from "vitest";
import { board, delegate, post } from "../support/commands.js";
import { serveAccounts } from "./accounts.ts";

let admin;
let importer;
let imported;
let mail;

const reword = (node, body) => ({ type: "SetContent", node, body });

beforeAll(async () => {
  ({ admin, importer } = await serveAccounts(["importer"]));
  await admin.change(board("/List"), delegate("/List", "importer", "sysop"));
  const letter = { type: "ImportMessage", board: "/List", subject: "Hello", body: "Hers", author: "Ada" };
  mail = await importer.make(letter);
  imported = await importer.change(letter);
  const own = await importer.make(post("/List", "Mine"));
  await importer.change(reword(mail, "Corrected"), reword(own, "Corrected"));
  await admin.change({ type: "Revoke", node: "/List", account: "importer" });
});

test("a revoked sysop cannot undo their import of mail", async () => {
  expect(await importer.outcome({ type: "Undo", change: imported.change })).toBe("forbidden");
});

test("the audit trail lists an importer's edit of imported mail, as it does any moderator's", async () => {
  const entries = await admin.all("/audit", { type: "ContentSet" });

  expect(entries.flatMap(({ events }) => events.map(({ subject }) => subject))).toEqual([mail]);
});
