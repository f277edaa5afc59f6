// To add a form to the site:
//
// 1. Write a `FormPage`, as in sign-out-page.ts. Its path lies outside /site/, where any name may be a node's.
//    A member's own pages go under /account.
// 2. `show` builds the page with `form` from fields.ts. `submit` does the work, and returns either
//    `goTo(address)`, a page, or a refusal. After a refusal, `show` runs again with what was typed, and the
//    refusal appears beside the field that its `field` names, or else above the form.
// 3. Add it to the list in form-pages.ts.
//
// serve-form.ts does the rest: it refuses other sites, sends guests to sign in, and forbids caching.

import type { Services } from "../../api/services.ts";
import type { SignedInCaller } from "../../commands/decision.ts";
import type { ContentInfo } from "../../commands/ports/vault.ts";
import type { Caller } from "../../domain/accounts.ts";
import type { Refusal } from "../../domain/refusal.ts";
import type { Page } from "../pages/layout.ts";
import type { Visit } from "../visit.ts";

export type FormAccess = "public" | "member" | "administrator";

/** One request for a page with forms. It has all that a route's `Call` has of the server. */
export interface FormVisit<Who extends Caller = Caller> extends Visit, Services {
  readonly caller: Who;
  /** What the form sent under a name, or before it is sent, the query's parameter. Empty if there is none. */
  value(name: string): string;
  /** Every value that the form sent under a name. */
  values(name: string): string[];
  /** The files that came with the form, which are uploads now. */
  readonly uploads: readonly ContentInfo[];
  /** Whether the form has been sent. Until then, its fields show their initial values. */
  readonly isSent: boolean;
  /** Why the form that was just sent is shown again. */
  readonly refusal?: Refusal;
}

export interface Redirect {
  readonly goTo: string;
}

export type Shown = Page | Redirect;

type VisitOf<Access> = FormVisit<Access extends "public" ? Caller : SignedInCaller>;

export interface FormPage<Access extends FormAccess = FormAccess> {
  readonly path: string;
  readonly access: Access;
  /** Somebody who must turn on a second factor is led there from every other page. Here they read as a guest. */
  readonly admitsWithoutSecondFactor?: true;
  /** The field that people write at length in. Such a form may be large, and outlasts the end of a sign-in. */
  readonly writing?: string;
  readonly takesFiles?: true;
  /** A code in its address is all that it goes by, so another site may post to it. */
  readonly isOpenToOtherSites?: true;
  /** It changes nothing, since mail programs and browsers open links unasked. */
  show(visit: VisitOf<Access>): Shown | Promise<Shown>;
  /** It may also throw `Refused`. A page with several forms tells them apart by `visit.value("form")`. */
  submit?(visit: VisitOf<Access>): Shown | Refusal | Promise<Shown | Refusal>;
}

export function formPage<Access extends FormAccess>(page: FormPage<Access>): FormPage {
  return page as unknown as FormPage;
}

export function goTo(address: string): Redirect {
  return { goTo: address };
}

/** The address in the field `then`, unless it leads to another host. */
export function returnAddress(visit: Pick<FormVisit, "value">): string | undefined {
  const [then, here] = [visit.value("then"), "http://here.invalid"];
  if (!then.startsWith("/") || !URL.canParse(then, here)) return undefined;
  const { origin, pathname, search, hash } = new URL(then, here);
  return origin === here && !pathname.startsWith("//") ? pathname + search + hash : undefined;
}
