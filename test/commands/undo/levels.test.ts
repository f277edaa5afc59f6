import { beforeAll, expect, test } from "vitest";
import { LEVELS } from "../../../domain/rights/levels.ts";
import { delegate, folder, page, set } from "../../support/commands.js";
import { openTestDesk } from "../../support/desk.ts";

let desk;
let edit;

beforeAll(async () => {
  desk = await openTestDesk({ logins: ["nobody", ...LEVELS] });
  await desk.admin.change(
    folder("/Area"),
    page("/Area/Page"),
    ...LEVELS.map((level) => delegate("/Area", level, level, { private: true })),
  );
  edit = await desk.admin.change(set("/Area/Page", { description: "A page" }));
});

const outcomes = (logins, command) => Promise.all(logins.map((login) => desk.as(login).outcome(command)));
const BELOW_SYSOP = ["viewer", "observer", "user", "host"];
const FROM_SYSOP = ["sysop", "manager", "super", "admin"];

test("undoing somebody else's change needs sysop", async () => {
  const undo = { type: "Undo", change: edit.change };

  expect(await outcomes(["nobody", ...BELOW_SYSOP], undo)).toEqual(Array(5).fill("not-found"));
  expect(await outcomes(FROM_SYSOP, undo)).toEqual(Array(4).fill("ok"));
});

test("reverting a node needs sysop", async () => {
  const revert = { type: "RevertNode", node: "/Area/Page", at: "2999-01-01" };

  expect(await outcomes(["nobody"], revert)).toEqual(["not-found"]);
  expect(await outcomes(BELOW_SYSOP, revert)).toEqual(Array(4).fill("forbidden"));
  expect(await outcomes(FROM_SYSOP, revert)).toEqual(Array(4).fill("ok"));
});
