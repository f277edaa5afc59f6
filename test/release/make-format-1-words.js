// Makes test/fixtures/words-of-format-1.backup. It must run in a built checkout of the release of format 1,
// since the point is content that was stored under that release's idea of whose words are whose.
import { writeFileSync } from "node:fs";
import { join } from "node:path";
import { withSite } from "../bench/rig.js";
import { board, folder, page, post } from "../support/commands.js";
import { runSysop } from "../support/process.js";
import { Session } from "../support/session.js";

const password = "a long password";
const letter = (name, number, body) =>
  `From x Mon Jan  1 00:00:00 2001\nFrom: ${name} <${name}@example.org>\nSubject: Mail ${number}\n` +
  `Message-ID: <${number}@example.org>\n\n${body}\n\n`;

await withSite(async (admin, server, data) => {
  const logins = ["ann", "bob", "mod", "gone-mod"];
  await admin.change(
    ...logins.map((login) => ({ type: "CreateAccount", login, password })),
    ...["mod", "gone-mod"].map((account) => ({ type: "Grant", node: "/", account, level: "sysop" })),
    board("/Board"),
    folder("/Pages"),
    page("/Pages/Guide", { body: "numbat" }),
  );
  const [ann, bob, mod, goneMod] = await Promise.all(
    logins.map((one) => Session.signIn(server, one, password)),
  );
  const correct = async (author, moderator, subject, word) =>
    moderator.change({
      type: "SetContent",
      node: await author.make(post("/Board", subject, word)),
      body: `${word}!`,
    });
  await correct(ann, mod, "By ann", "quoll");
  await correct(ann, goneMod, "Lost", "bilby");
  await correct(bob, mod, "By bob", "dingo");
  await admin.change(...["bob", "gone-mod"].map((account) => ({ type: "EraseAccount", account })));

  const body = letter("wilma", 1, "wombat") + letter("wilma", 2, "wombat") + letter("otto", 3, "otter");
  await mod.finished((await mod.ok("POST", "/imports?into=/Mail", { body })).job);
  const file = join(data, "pages.json");
  writeFileSync(file, (await runSysop({ data }, ["export", "/Pages", "--format", "json"])).bytes);
  await runSysop({ data }, ["import", file, "--into", "/Imported"]);
  await runSysop({ data }, ["backup", process.argv[2]]);
});
