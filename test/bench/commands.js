import { delegate, folder } from "../support/commands.js";
import { Session } from "../support/session.js";
import { load, ratio, sideBySide, viewsCaughtUp, withBareExpress, withSite } from "./rig.js";

/** A delegated sysop creates folders, one a request, against an echo of the same bodies. */
export default function commands(stores) {
  return withSite(async (admin, server) => {
    const account = { type: "CreateAccount", login: "sysop", password: "a long password" };
    await admin.change(account, folder("/Area"), delegate("/Area", "sysop", "sysop"));
    const { token } = await Session.signIn(server, account.login, account.password);
    let count = 0;
    const body = () => ({ commands: [folder(`/Area/Folder ${count++}`)] });

    const { ours, baseline } = await withBareExpress({}, (bare) =>
      sideBySide(
        (seconds) => load(`${bare}/echo`, { body, seconds }),
        (seconds) =>
          load(`${server.url}/api/v1/changes`, { token, body, seconds, settle: () => viewsCaughtUp(admin) }),
      ),
    );
    const figure = `${ratio(ours.rate, baseline.rate, "requests")}; p99 ${ours.p99} ms`;
    return [{ work: "Durable commands over HTTP, against an echo", figure }];
  }, stores);
}
