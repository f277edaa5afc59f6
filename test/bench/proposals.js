import { delegate, folder, page, setBody } from "../support/commands.js";
import { Session } from "../support/session.js";
import { load, ratio, sideBySide, viewsCaughtUp, withSite } from "./rig.js";

const OPEN = 1000;

/** The same commands on two sites, in turn. On one of them, the very area has open proposals. */
export default function proposals() {
  return withSite((plain) =>
    withSite(async (busy) => {
      for (const admin of [plain, busy])
        await admin.change(
          folder("/Area"),
          ...Array.from({ length: OPEN }, (_, n) => page(`/Area/Page ${n}`, { body: "Old" })),
        );
      for (let n = 0; n < OPEN; n += 50) {
        const account = { type: "CreateAccount", login: `writer${n}`, password: "a long password" };
        await busy.change(account, delegate("/Area", account.login, "sysop"));
        const writer = await Session.signIn(busy.server, account.login, account.password);
        for (let k = n; k < n + 50; k += 1)
          await writer.change({
            type: "Propose",
            title: `Plan ${k}`,
            commands: [setBody(`/Area/Page ${k}`, "New"), folder(`/Area/Planned ${k}`)],
          });
      }
      let count = 0;
      const body = () => ({ commands: [folder(`/Area/Folder ${count++}`)] });
      const work = (admin) => (seconds) =>
        load(`${admin.server.url}/api/v1/changes`, {
          token: admin.token,
          body,
          seconds,
          settle: () => viewsCaughtUp(admin),
        });
      const { ours, baseline } = await sideBySide(work(plain), work(busy));
      return [
        {
          work: "Commands beside 1,000 open proposals, against none",
          figure: ratio(ours.rate, baseline.rate, "requests"),
        },
      ];
    }),
  );
}
