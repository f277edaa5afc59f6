import type { AccountId } from "../../domain/accounts.ts";
import type { Site } from "../../domain/site.ts";
import { type Html, html } from "./html.ts";

export const MEMBERS_PATH = "/members";
const AVATAR_COLOURS = 8;

/** Whose a post or a line is, as readers see it. `id` is that of an account or a former member. */
export interface Author {
  readonly id: AccountId | undefined;
  readonly name: string;
}

export function profileUrl(id: AccountId): string {
  return `${MEMBERS_PATH}/${id}`;
}

/** Their picture, or else their initials. The name stands beside it, so it says nothing to a screen reader. */
export function avatar(site: Site, { id = "", name }: Author): Html {
  const account = site.accounts.get(id);
  if (account?.picture && account.status !== "erased") {
    return html`<img class="avatar" src="${profileUrl(id)}/picture/${account.picture.id}" alt="" loading="lazy">`;
  }
  const initials = name
    .split(" ", 2)
    .map((word) => /[\p{L}\p{N}]/u.exec(word)?.[0] ?? "")
    .join("");
  return html`<span class="avatar colour-${Number(id) % AVATAR_COLOURS}" data-initials="${initials.toUpperCase()}" aria-hidden="true"></span>`;
}

export function authorLink(site: Site, { id, name }: Author): Html {
  const text = html`<bdi property="name">${name}</bdi>`;
  const hasProfile = id !== undefined && (site.people.get(id) ?? site.formerPeople.get(id)) !== undefined;
  return html`<b property="author" typeof="Person">${hasProfile ? html`<a href="${profileUrl(id)}">${text}</a>` : text}</b>`;
}
