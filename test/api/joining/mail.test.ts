import { join } from "node:path";
import { beforeAll, expect, test } from "vitest";
import { smtpOf } from "../../../api/mail/smtp.ts";
import { emptyStores } from "../../support/backend.ts";
import { eventually } from "../../support/eventually.ts";
import { startMailbox } from "../../support/mailbox.ts";
import { runSysop } from "../../support/process.js";
import { scratchFolder } from "../../support/scratch.ts";
import { startSite } from "../../support/site.ts";
import { serveJoining, signUpIs } from "./joining.ts";

let box;
beforeAll(async () => {
  box = await startMailbox();
});

const mailsOf = async ({ admin }) =>
  (await admin.all("/mail")).map(({ to, state, fault }) => [to, state, fault]);

test("a passing refusal is tried again, a lasting one is shown, and two processes send a mail once", async () => {
  const site = await serveJoining(box);
  const other = await serveJoining(box, { stores: site.stores });
  box.refusals.set("busy@example.org", 451).set("gone@example.org", 550).set("revoked@example.org", 451);
  for (const email of ["busy@example.org", "gone@example.org"]) await site.invite({ email });
  const { id } = await site.invite({ email: "revoked@example.org" });

  await eventually(() => mailsOf(site)).toEqual([
    ["busy@example.org", "queued", expect.stringContaining("451")],
    ["gone@example.org", "failed", expect.stringContaining("550")],
    ["revoked@example.org", "queued", expect.stringContaining("451")],
  ]);
  await site.admin.ok("DELETE", `/invitations/${id}`);
  box.refusals.clear();
  await site.queueEmptied();

  expect(box.mails.splice(0).map(({ to }) => to)).toEqual(["busy@example.org"]);
  expect(box.tries.filter((to) => to === "gone@example.org")).toHaveLength(1);
  const [failed] = await site.admin.all("/mail");
  expect(await (await site.member("ann", "manager")).outcomeOfGet("/mail")).toBe("forbidden");
  await site.admin.ok("POST", `/mail/${failed.id}/retry`);
  await box.take("gone@example.org");
  await Promise.all([site.stop(), other.stop()]);
});

test("a mail that was queued before a kill is sent after it, and a rebuild or a restore sends none", async () => {
  const site = await startSite({ args: ["--smtp", box.url, "--mail-from", "Forum <forum@example.org>"] });
  const file = join(scratchFolder(), "site.backup");
  box.refusals.set("late@example.org", 451);
  await site.admin.change(signUpIs("invitation"));
  await site.admin.ok("POST", "/invitations", { json: { email: "late@example.org" } });

  await site.restart({
    signal: "SIGKILL",
    async meanwhile() {
      expect((await site.sysop("backup", file)).code).toBe(0);
      box.refusals.clear();
    },
  });
  const { code, from } = await box.take("late@example.org");
  expect([from.address, site.stderr().includes("late@")]).toEqual(["forum@example.org", false]);

  const stores = await emptyStores();
  await Promise.all([runSysop(stores, ["restore", file]), site.admin.ok("POST", "/views/rebuild")]);
  const restored = await serveJoining(box, { stores });
  await restored.queueEmptied();
  expect(await mailsOf(restored)).toEqual([
    ["late@example.org", "failed", expect.stringContaining("restored")],
  ]);
  expect((await restored.signUp("late", { invitation: code })).status).toBe(200);
  expect(box.mails).toEqual([]);
});

test("without a mail server, nobody waits for a check, and an administrator gets each link", async () => {
  const site = await serveJoining();
  await site.admin.change(signUpIs("open"));
  const passOn = async () => {
    await site.queueEmptied();
    const [{ id, state }] = await site.admin.all("/mail");
    expect(state).toBe("kept");
    return (await site.admin.ok("POST", `/mail/${id}/text`)).url.split("=")[1];
  };

  expect((await site.signUp("ann", { email: "ann@example.org" })).status).toBe(200);
  await site.post("/email/confirm", { code: await passOn() });
  await site.post("/password-resets", { email: "ann@example.org" });
  await site.post("/password-resets/confirm", { code: await passOn(), password: "quite another password" });

  expect(await site.signsIn("ann", "quite another password")).toBe(true);
});

test("a wrong setting gets one line, which holds no password", async () => {
  const { detail, isLasting } = await smtpOf({ smtp: box.url.replace("//", "//user:hush@") }).verify();

  expect([detail, isLasting]).toEqual([
    expect.stringMatching(/^The mail server [\d.:]+ refused the user or password.*$/),
    false,
  ]);
  expect(() => smtpOf({ smtp: "user:hush@host" })).toThrow(/^--smtp must look like (?!.*hush)/);
  expect(() => smtpOf({ mailFrom: "nobody" })).toThrow("--mail-from must be an address");
});
