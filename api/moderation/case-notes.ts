import { checkMayHear } from "../../commands/moderation/appeal.ts";
import type { AccountId } from "../../domain/accounts.ts";
import type { LoggedEvent } from "../../domain/change.ts";
import { caseOf } from "../../domain/events/moderation/cases.ts";
import { isEditorEvent } from "../../domain/events.ts";
import { own } from "../../domain/json.ts";
import { handlersOf, isAbout, mayHandle, stateOfCase } from "../../domain/moderation/case.ts";
import type { AccessContext } from "../../domain/rights/access.ts";
import type { Site } from "../../domain/site.ts";
import { ROOT } from "../../domain/tree/node.ts";
import type { Note } from "../notifications/inbox.ts";
import type { Addressed } from "../notifications/post-notes.ts";

const FOR_HOSTS = { reported: "A report waits for a host", appealed: "An appeal waits for a host" };
const FOR_MEMBERS = {
  decided: "A host has made a decision about you. Read why, and how to appeal",
  undone: "A decision about you has been taken back",
  answered: "Your appeal has been decided",
};

/** No note says who acted: the member must not learn who reported them, and that may be the host. */
export function caseNotes(site: Site, { event, actor }: LoggedEvent): Addressed[] {
  const one = site.cases.get(caseOf(event) ?? "");
  if (!one || isEditorEvent(event)) return [];
  const tell = (all: readonly AccountId[], news: string, topic: string): Addressed[] =>
    all
      .filter((to) => to !== actor)
      .map((to) => ({ to, type: "case", node: one.node, about: one.id, news, topic }));
  // The thing that was reported may be another than the one that the statement is about.
  const tellMember = (news: keyof typeof FOR_MEMBERS): Addressed[] =>
    tell(
      [site.formerMembers.get(one.member ?? "")?.joinedTo ?? one.member ?? ""],
      news,
      `case ${one.id} ${news}`,
    ).map((note) => ({ ...note, node: one.rulings.find(({ statement }) => statement)?.area ?? ROOT }));
  if (event.type === "Reported") return event.opens ? tell(handlersOf(site, one), "reported", "queue") : [];
  if (event.type === "Appealed")
    return tell(
      handlersOf(site, one).filter((account) => !checkMayHear({ site, caller: { account } }, one)),
      "appealed",
      `case ${one.id}`,
    );
  if (event.type === "CaseDecided") return event.statement ? tellMember("decided") : [];
  if (event.type === "CaseAmended")
    return event.isUndone && one.rulings[event.ruling ?? -1]?.statement ? tellMember("undone") : [];
  return event.type === "AppealDecided" ? tellMember("answered") : [];
}

export function mayBeToldOfCase(
  asker: AccessContext,
  { about = "", news = "" }: Pick<Note, "about" | "news">,
): boolean {
  const one = asker.site.cases.get(about);
  if (!one || (news === "appealed" && stateOfCase(one) !== "appealed")) return false;
  return news in FOR_HOSTS ? mayHandle(asker, one) : isAbout(asker.site, one, asker.caller.account);
}

export function caseNoteText({ about, news = "" }: Note): { text: string; url: string } {
  const forHosts = own<string>(FOR_HOSTS, news);
  return forHosts
    ? { text: forHosts, url: news === "reported" ? "/moderation" : `/moderation?case=${about}` }
    : { text: own<string>(FOR_MEMBERS, news) ?? "", url: `/account/cases#case-${about}` };
}
