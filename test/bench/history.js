import { existsSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { delegate, set } from "../support/commands.js";
import { runSysop } from "../support/process.js";
import { Session } from "../support/session.js";
import { ms, percentile, sample, timed, viewsCaughtUp, whole, withFolder, withServer } from "./rig.js";

const EDITS = 100_000;
const EDITS_A_CHANGE = 5;
const ACCOUNT = { type: "CreateAccount", login: "sysop", password: "a long password" };

/** The real list of newsgroups if SYSOP_SAMPLES has it, and otherwise a made-up one of its size. */
function newsgroups(folder) {
  const real = join(process.env.SYSOP_SAMPLES ?? folder, "areas/newsgroups.txt");
  if (existsSync(real)) return { file: real, name: "the newsgroups list" };
  const lineOf = (_, index) =>
    `${index < 800 ? "comp" : `top${index % 476}`}.${index < 53 ? "lang" : `mid${index % 9}`}.group${index} Group ${index}\n`;
  writeFileSync(join(folder, "groups.txt"), Array.from({ length: 20_700 }, lineOf).join(""));
  return { file: join(folder, "groups.txt"), name: "a made-up list" };
}

export default function history() {
  return withFolder(async (data) => {
    const { file, name } = newsgroups(data);
    let imported;
    const importing = await timed(async () => {
      imported = (await runSysop({ data }, ["import", file, "--into", "/Usenet", "--json"])).json;
    });

    return withServer({ data }, async (admin, server) => {
      const { position: start } = await admin.change(ACCOUNT, delegate("/Usenet/comp", "sysop", "sysop"));
      const sysop = await Session.signIn(server, ACCOUNT.login, ACCOUNT.password);
      const [inside, outside] = [await admin.walk("/Usenet/comp"), await admin.children("/Usenet")];
      let next = 0;
      const editing = Array.from({ length: 32 }, async (_, writer) => {
        const [who, nodes] = writer % 2 ? [sysop, inside] : [admin, outside];
        const edit = () => set(nodes[(next * 7) % nodes.length].id, { description: `Edit ${next++}` });
        while (next < EDITS) await who.change(...Array.from({ length: EDITS_A_CHANGE }, edit));
      });
      await Promise.all(editing);
      await viewsCaughtUp(admin);

      const row = async (work, call) => {
        await sample(10, call);
        const times = await sample(100, call);
        return { work, figure: `median ${ms(percentile(times, 0.5))}, p95 ${ms(percentile(times, 0.95))}` };
      };
      const at = (index) => start + Math.floor((index * EDITS) / 100);
      return [
        { work: `Importing ${name}: ${whole(imported.created)} boards`, figure: ms(importing) },
        await row("100 audit entries by subtree and actor, after 100,000 edits", (index) =>
          sysop.get("/audit", { under: "/Usenet/comp/lang", actor: "sysop", to: at(20 + (index % 80)) }),
        ),
        await row("A folder of 53 boards in the past, after 100,000 edits", (index) =>
          sysop.get("/nodes/%2FUsenet%2Fcomp%2Flang/children", { at: at(index) }),
        ),
      ];
    });
  });
}
