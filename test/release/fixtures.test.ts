import { cpSync, readdirSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { describe, expect, test } from "vitest";
import { saved } from "../proof/signed-log.js";
import { folder } from "../support/commands.js";
import { runSysop } from "../support/process.js";
import { scratchFolder } from "../support/scratch.ts";
import { Session } from "../support/session.js";
import { startSite } from "../support/site.ts";
import { answersOf, FIXTURES, MEMBER_PASSWORD, ownAnswersOf } from "./fixture.js";

const OPENINGS = {
  "data folder": (fixture, data) => cpSync(join(fixture, "folder"), data, { recursive: true }),
  backup: (fixture, data) => runSysop({ data }, ["restore", join(fixture, "site.backup")]),
};

describe.each(readdirSync(FIXTURES).filter((name) => name.startsWith("format-")))("%s", (name) => {
  const fixture = join(FIXTURES, name);
  const {
    anchor,
    key,
    answers,
    member = "2",
    own,
    receipt,
    witness,
  } = JSON.parse(readFileSync(join(fixture, "expected.json"), "utf8"));

  test.each(Object.keys(OPENINGS))("its %s opens whole, and takes new changes", async (what) => {
    const data = scratchFolder();
    await OPENINGS[what](fixture, data);

    const site = await startSite({ stores: { data } });

    expect(await answersOf(site.admin)).toMatchObject(answers);
    expect((await site.signIn("member", MEMBER_PASSWORD)).id).toBe(member);
    if (own) expect(await ownAnswersOf(new Session(site, key))).toMatchObject(own);
    if (witness) {
      const env = { SYSOP_TOKEN: key };
      const followed = await runSysop({}, ["witness", site.url, "--state", saved(witness)], { env });
      expect(followed.stdout).toContain("only grown");
      expect((await site.sysop("receipt", saved(receipt), "--key", witness.key)).code).toBe(0);
    }
    const stranger = { json: { login: "stranger", password: MEMBER_PASSWORD } };
    expect((await site.guest.send("POST", "/sign-up", stranger)).body.detail).toContain("closed to sign-up");
    expect(await new Session(site, key).outcome(folder("/Club/New"))).toBe("ok");
    expect((await site.sysop("verify", "--anchor", anchor, "--json")).json.findings).toEqual([]);
  });
});
