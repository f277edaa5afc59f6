import { join } from "node:path";
import { setTimeout } from "node:timers/promises";
import { expect, test, vi } from "vitest";
import { SignIns } from "../../api/sign-in/sign-ins.ts";
import { openDesk } from "../../cli/wiring/open-desk.ts";
import { foundIfEmpty, withSite } from "../../cli/wiring/site.ts";
import { sha256Of, storeUpload } from "../../commands/content.ts";
import { sweep } from "../../commands/erasure/sweep.ts";
import { openStores } from "../../stores/open-stores.ts";
import { emptyStores } from "../support/backend.ts";
import { changeAs, paired, withOpenStores } from "../support/backends/pairs.ts";
import { board, post } from "../support/commands.js";
import { ADMIN_PASSWORD, runSysop } from "../support/process.js";
import { scratchFolder } from "../support/scratch.ts";

vi.stubEnv("SYSOP_ADMIN_PASSWORD", ADMIN_PASSWORD);
const warnings = vi.spyOn(console, "error").mockImplementation(() => undefined);

const signIn = async (desk) =>
  new SignIns(desk).begin(await new SignIns(desk).check("admin", ADMIN_PASSWORD, "here"));
const honoured = (settings, tokens) =>
  withSite(settings, (desk) =>
    Promise.all(tokens.map(async (one) => !!(await new SignIns(desk).callerOf(one)))),
  );
const upload = ({ vault, rules }, text) =>
  storeUpload({ vault, limits: rules.limits }, { author: "2", mediaType: "text/plain" }, [Buffer.from(text)]);

const textsIn = (settings) =>
  withOpenStores(settings, async ({ vault }) => {
    const texts = await vault.texts((await vault.list({ limit: 1000 })).map(({ id }) => id));
    return [...texts.values()].filter((text) => text.startsWith("Text")).sort();
  });

/** Runs a desk on whatever it is given, as the first release did. */
async function unchecked(settings, work) {
  const desk = await openDesk(await openStores(settings));
  return work(desk).finally(() => desk.close());
}

/** A site with a post by account 2, a sign-in and an API key. */
function releasedSite(settings, name) {
  return unchecked(settings, async (desk) => {
    await foundIfEmpty(desk);
    await changeAs(desk, "admin", board("/Talk"), {
      type: "CreateAccount",
      login: name,
      password: "a long password",
    });
    await changeAs(desk, name, post("/Talk", "Hello", `Text by ${name}`));
    const key = `sdk_${name}`;
    const value = { id: name, account: "1", name, createdAt: new Date().toISOString() };
    await desk.vault.records.put({ shelf: "api-keys", key: sha256Of(key), value, owner: "1" });
    return { settings, tokens: [await signIn(desk), key] };
  });
}

async function twoOnOneVault() {
  const first = await releasedSite(await emptyStores(), "ann");
  return [first, await releasedSite(paired(await emptyStores(), first.settings), "bob")];
}

test("a token works only on the site that gave it, and one that may be either's on neither", async () => {
  const [first, second] = await twoOnOneVault();
  const doubtful = await unchecked(first.settings, signIn);
  const fresh = [await withSite(second.settings, signIn), await withSite(first.settings, signIn)];
  const tokens = [...first.tokens, ...second.tokens, doubtful, ...fresh];

  expect(await honoured(first.settings, tokens)).toEqual([true, true, false, false, false, false, true]);
  expect(await honoured(second.settings, tokens)).toEqual([false, false, false, false, false, true, false]);
  expect(warnings).toHaveBeenLastCalledWith(
    expect.stringContaining("This vault has also served another site"),
  );
});

test.each([
  [0, "ann", "bob"],
  [1, "bob", "ann"],
])("an erasure on site %i spares the other's account of that number", async (index, leaver, stayer) => {
  const sites = (await twoOnOneVault()).map(({ settings }) => settings);
  const signInThere = async (desk) =>
    new SignIns(desk).begin(await new SignIns(desk).check(stayer, "a long password", "here"));
  await withSite(sites[index], (desk) => upload(desk, "Text of the leaver's upload"));
  const token = await withSite(sites[1 - index], signInThere);

  await withSite(sites[index], (desk) => changeAs(desk, "admin", { type: "EraseAccount", account: leaver }));

  expect(await textsIn(sites[0])).toEqual([`Text by ${stayer}`]);
  expect(await honoured(sites[1 - index], [token])).toEqual([true]);
});

test("a sweep takes the site's own unused uploads, and nothing of the other's", async () => {
  const [first, second] = await twoOnOneVault();
  await withSite(second.settings, (desk) => upload(desk, "Text that waits on the second"));

  await withSite(first.settings, async (desk) => {
    await upload(desk, "Text that nobody wanted");
    await setTimeout(5);
    await sweep({ ...desk, limits: { uploadSeconds: 0 }, signal: new AbortController().signal });
  });

  expect(await textsIn(first.settings)).toEqual([
    "Text by ann",
    "Text by bob",
    "Text that waits on the second",
  ]);
});

test("each site can be moved, and takes nothing of the other's along", async () => {
  const sites = await twoOnOneVault();
  const tokens = sites.flatMap((site) => site.tokens);
  const moved = [];

  for (const { settings } of sites) {
    const [file, target] = [join(scratchFolder(), "site.backup"), await emptyStores()];
    await runSysop(settings, ["backup", file]);
    await runSysop(target, ["restore", file]);
    expect(await runSysop(target, ["verify"])).toMatchObject({ code: 0, stderr: "" });
    moved.push([await textsIn(target), await honoured(target, tokens)]);
  }

  expect(moved).toEqual([
    [["Text by ann"], [true, true, false, false]],
    [["Text by bob"], [false, false, false, false]],
  ]);
});

test("a site whose founding the other's sweeps have taken still opens", async () => {
  const [, { settings }] = await twoOnOneVault();
  await withOpenStores(settings, async ({ log, vault }) => {
    const { details, credential } = JSON.parse((await log.read(0, 1))[0].body).event;
    await vault.discard([details.id, credential.id]);
  });

  expect((await runSysop(settings, ["backup", join(scratchFolder(), "site.backup")])).code).toBe(0);
});

test("a released site whose first founding was cut off shares with nobody, and keeps its tokens", async () => {
  const settings = await emptyStores();
  await unchecked(paired(await emptyStores(), settings), foundIfEmpty);
  const { tokens } = await releasedSite(settings, "ann");
  warnings.mockClear();

  expect(await honoured(settings, tokens)).toEqual([true, true]);
  expect(warnings).not.toHaveBeenCalled();
});
