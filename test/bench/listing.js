import { delegate, folder } from "../support/commands.js";
import { Session } from "../support/session.js";
import { load, ratio, sideBySide, withBareExpress, withSite } from "./rig.js";

/** An observer of one private area lists a folder in it. */
export default function listing() {
  return withSite(async (admin, server) => {
    const account = { type: "CreateAccount", login: "reader", password: "a long password" };
    const children = Array.from({ length: 50 }, (_, index) =>
      folder(`/Area/Shelf/Folder ${index}`, { properties: { description: `What folder ${index} is for` } }),
    );
    const grant = delegate("/Area", "reader", "observer", { private: true });
    await admin.change(account, folder("/Area"), folder("/Area/Shelf"), ...children, grant);
    const reader = await Session.signIn(server, account.login, account.password);
    const path = `/nodes/${(await reader.node("/Area/Shelf")).id}/children`;

    const { ours, baseline } = await withBareExpress(await reader.get(path), (bare) =>
      sideBySide(
        (seconds) => load(`${bare}/fixed`, { seconds }),
        (seconds) => load(`${server.url}/api/v1${path}`, { token: reader.token, seconds }),
      ),
    );
    return [
      {
        work: "Listing 50 children, against the same JSON",
        figure: ratio(ours.rate, baseline.rate, "requests"),
      },
    ];
  });
}
