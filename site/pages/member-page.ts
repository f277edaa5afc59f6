import { sendOwnPicture } from "../../api/http/send-content.ts";
import type { AccountId } from "../../domain/accounts.ts";
import { notFound, Refused } from "../../domain/refusal.ts";
import { isAdministrator } from "../../domain/rights/access.ts";
import { asShown, bylineOf } from "../../editors/bbs/byline.ts";
import { anchorOf } from "../../editors/bbs/render-post.ts";
import { linkedText, nothingYet } from "../../editors/rendering/fragments.ts";
import { html } from "../../editors/rendering/html.ts";
import { avatar, profileUrl } from "../../editors/rendering/people.ts";
import { time } from "../../editors/rendering/times.ts";
import { withBodies } from "../../projections/boards/list-messages.ts";
import { postsBy } from "../../projections/boards/posts-by.ts";
import { personOf } from "../../projections/reading/reading.ts";
import { ACCOUNT, urlOf, withQuery } from "../addresses.ts";
import type { Answer, Visit } from "../visit.ts";
import { parameter } from "../visit.ts";
import { inLayout, NO_INDEX } from "./layout.ts";
import { pager, titleOf } from "./listing.ts";

const POSTS = 20;
const EXCERPT = 240;

/** It exists only for a reader who may open one of the member's posts, so that nobody can list the members by it. */
export async function memberPage(visit: Visit, asked: AccountId): Promise<Answer> {
  const { reading } = visit;
  const { site, caller } = reading;
  const id = site.formerMembers.get(asked)?.joinedTo ?? asked;
  const person = site.people.get(id) ?? site.formerPeople.get(id);
  const cursor = parameter(visit, "cursor");
  const { items, next } = person
    ? await postsBy(reading, id, { limit: POSTS, cursor })
    : { items: [], next: null };
  const [newest] = items;
  const isOwn = id === caller.account;
  if (!person || !(newest || isOwn || isAdministrator(reading))) throw new Refused(notFound("page"));

  const { login, displayName } = personOf(site, id);
  const name = login === null && newest ? bylineOf(reading, newest).author.name : displayName;
  const about = site.people.get(id)?.about;
  const posts = (await withBodies(reading, items)).map((post) => {
    const text = asShown(reading, post, (post.body ?? "").slice(0, 10_000))
      .replace(/^(>|```).*$/gm, "")
      .replace(/\s+/g, " ")
      .trim();
    return html`<li><div><a href="${urlOf(post)}#${anchorOf(post.id)}" dir="auto">${titleOf(post)}</a>
<p dir="auto">${text.slice(0, EXCERPT).toWellFormed()}</p>${time(bylineOf(reading, post).published)}</div></li>`;
  });
  const main = html`<header class="profile">${avatar(site, { id, name })}<div><h1 dir="auto">${name}</h1>
<small>${login === null ? "Wrote here before the community moved to this site" : html`<bdi>@${login}</bdi>`}</small></div></header>
${about && html`<p class="plain" dir="auto">${linkedText(about)}</p>`}
${isOwn && html`<p><a href="${ACCOUNT}">Edit your profile</a></p>`}
<h2>Posts</h2>${posts.length > 0 ? html`<ul class="listing">${posts}</ul>` : nothingYet("There are no posts yet.")}
${pager(next && withQuery(profileUrl(id), { cursor: next }), cursor && profileUrl(id))}`;
  return inLayout(visit, { title: name, main, head: NO_INDEX });
}

/** The id of the picture is in its address and cannot be guessed, so only those who were shown it can fetch it. */
export function serveMemberPicture({ reading, request, response }: Visit): Promise<void> {
  const picture = reading.site.accounts.get(String(request.params.id))?.picture;
  return sendOwnPicture(
    response,
    reading.vault,
    picture?.id === request.params.picture ? picture : undefined,
  );
}
