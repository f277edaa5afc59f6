import { expect, test } from "vitest";
import { account, erase, given, member, refused } from "../support/given.ts";

const named = (login, displayName) => ({ ...account(login), displayName });
const rename = (who, displayName) => ({ type: "SetDisplayName", account: who, displayName });

test.each(["PAUL", "PauI", "pau1", "раul", "ｐａｕｌ", "pa\u200bul", "Ρaul"])(
  "%s cannot pose as paul, as a login or as a display name",
  async (name) => {
    const site = await given(named("paul", "Mr Smith"), member("ann"));

    expect(await site.admin.outcome(account(name))).not.toBe("ok");
    expect(await site.as("ann").decide(rename("ann", name))).toEqual(
      refused("name-taken", "looks too much like"),
    );
  },
);

test.each(["\u200b", "\u3164", "\u2800 \u2800", "\u0301", "a\u202eb", "a\nb"])(
  "%j is no name",
  async (name) => {
    const site = await given(member("ann"));

    expect([
      await site.admin.outcome(named("bob", name)),
      await site.as("ann").outcome(rename("ann", name)),
    ]).toEqual(["invalid", "invalid"]);
  },
);

test("only an administrator gives two people the very same name, and the site's own names are nobody's", async () => {
  const site = await given(named("paul", "Mr Smith"), member("ann"));
  const ann = site.as("ann");

  for (const name of ["Mr Smith", "mr  srnith", "Command Line", "Erased account 4"])
    expect(await ann.outcome(rename("ann", name))).toBe("name-taken");
  expect([
    await site.admin.outcome(rename("ann", "Mr Smith")),
    await site.admin.outcome(rename("ann", "MR SMITH")),
  ]).toEqual(["ok", "name-taken"]);
  for (const name of ["ANN", "Анна", "山田", "Pauline"])
    expect(await ann.outcome(rename("ann", name))).toBe("ok");
  expect(await ann.outcome(rename("paul", "Other"))).toBe("forbidden");
});

test("a name is free again once it is given up or erased, and a member cannot change theirs without end", async () => {
  const site = await given(named("paul", "Mr Smith"), named("pat", "Ms Jones"), member("ann"));
  await site.admin.change(rename("paul", "Other"), erase("pat"));
  site.limits.editsPerMinute = 2;

  await site.as("ann").change(rename("ann", "Mr Smith"), rename("ann", "Ms Jones"));

  expect(await site.as("ann").outcome(rename("ann", "Third"))).toBe("rate-limited");
});
