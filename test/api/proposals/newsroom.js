import { delegate, folders, page, set } from "../../support/commands.js";
import { serveDesk } from "../../support/served-desk.ts";
import { Session } from "../../support/session.js";

/**
 * A site whose area /News requires review. There `sam` and `sue` are sysops, `max` a manager, `hal` a host and `meg` a
 * member. `out` is a sysop of /Other alone.
 */
export async function serveNewsroom(settings) {
  const site = await serveDesk(settings);
  const people = {};
  for (const login of ["sam", "sue", "max", "hal", "meg", "out"]) people[login] = await site.member(login);
  await site.admin.change(
    { type: "Grant", node: "/", group: "everyone", level: "observer" },
    ...folders("/News", "/Other"),
    ...Object.entries({ sam: "sysop", sue: "sysop", max: "manager", hal: "host" }).map(([login, level]) =>
      delegate("/News", login, level),
    ),
    delegate("/Other", "out", "sysop"),
    delegate("/Other", "sam", "sysop"),
    set("/News", { requiresReview: true }),
  );
  let pages = 0;
  const newPage = (body = "Old") => site.admin.make(page(`/News/Page ${++pages}`, { body }));
  return { site, admin: site.admin, guest: new Session(site), ...people, newPage };
}

export const proposeAs = (who, ...commands) => who.make({ type: "Propose", title: "A plan", commands });
export const approve = (proposal, revision = 1) => ({ type: "ApproveProposal", proposal, revision });
export const publish = (proposal, at) => ({ type: "PublishProposal", proposal, at });
export const inSeconds = (seconds) => new Date(Date.now() + seconds * 1000).toISOString();
