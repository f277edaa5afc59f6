import { expect, test } from "vitest";
import { refuse } from "../../../domain/refusal.ts";
import { board, copy, folder, link, move, remove, rename, restore, room } from "../../support/commands.js";
import { given, refused } from "../../support/given.ts";

test("two nodes in one folder cannot share a name", async () => {
  const site = await given(folder("/Games"), board("/Games/Chess"), room("/Games/Lobby"));

  const decision = await site.as("manager").decide(rename("/Games/Lobby", "chess"));

  expect(decision).toEqual(
    refuse("name-taken", 'This place already holds "Chess". Choose another name.', { field: "name" }),
  );
});

test("siblings differ after case folding, whichever command brings them together", async () => {
  const { admin } = await given(
    ["/Names", "/Names/Straße", "/Names/Other", "/Names/Other/STRASSE", "/Names/Gone"].map((path) =>
      folder(path),
    ),
    remove("/Names/Gone"),
  );
  const clashes = [
    folder("/Names/strasse"),
    rename("/Names/Other", "STRASSE"),
    move("/Names/Other/STRASSE", "/Names"),
    copy("/Names/Other/STRASSE", "/Names"),
    link("/Names/Other/STRASSE", "/Names"),
    restore("/Names/Gone", { name: "stra\u200bsse" }),
  ];

  for (const command of clashes) expect(await admin.outcome(command)).toBe("name-taken");
  await admin.change(rename("/Names/Straße", "STRASSE"));
  expect(admin.names("/Names")).toEqual(["STRASSE", "Other"]);
});

test.each([
  [" \u200b", "at least one visible character"],
  ["x".repeat(256), "at most 255 characters"],
  ["two\nlines", "control characters"],
  ["..", "cannot be a name"],
])("no command takes the unfit name %#", async (name, why) => {
  const { admin } = await given(folder("/Here"), folder("/Gone"), remove("/Gone"), folder("/There"));

  for (const command of [
    folder("/New", { name }),
    rename("/Here", name),
    copy("/Here", "/There", { name }),
    link("/Here", "/There", { name }),
    restore("/Gone", { name }),
  ]) {
    expect(await admin.decide(command)).toEqual(refused("invalid", why));
  }
});

test("the root has no name to change", async () => {
  const { admin } = await given();

  expect(await admin.decide(rename("/", "Top"))).toEqual(refused("forbidden", "The root has no name"));
});
