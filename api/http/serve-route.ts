import type { Request, RequestHandler, Response } from "express";
import { first, firstValueFrom, timeout } from "rxjs";
import { Type } from "typebox";
import { checkerOf, refusalOf, TOO_DEEP, tidyJson } from "../../commands/validation.ts";
import { type Caller, GUEST } from "../../domain/accounts.ts";
import { invalid, isRefusal, orThrow, Refused, refuse } from "../../domain/refusal.ts";
import { needAdministrator } from "../../domain/rights/actions.ts";
import { QUERY_PATIENCE_MS } from "../../projections/runner/views.ts";
import type { Desk } from "../desk.ts";
import { checkNotRewound } from "../feed/rewinds.ts";
import type { Services } from "../services.ts";
import { checkSameSite, tokenOf } from "../sign-in/credentials.ts";
import { noteAttempt } from "./attempt.ts";
import { jsonOf } from "./request-body.ts";
import { type Access, type Call, isMedia, type Route } from "./route.ts";
import { sendJson } from "./send-json.ts";

/** A guest sends nothing longer than a login and a password. */
const GUEST_BODY_BYTES = 64 * 1024;

/** What every route does before its own work: wait, identify, admit, and check the input. */
export function serveRoute(desk: Desk, services: Services, route: Route): RequestHandler {
  const checkQuery = checkerOf(Type.Object(route.query ?? {}, { additionalProperties: false }), {
    coerce: true,
  });
  const checkBody = route.body && !isMedia(route.body) ? checkerOf(route.body) : undefined;
  const { limits } = desk.rules;
  const guestLimits = { ...limits, changeBytes: GUEST_BODY_BYTES };

  return async (request, response) => {
    if (route.method !== "get") orThrow(checkSameSite(request));
    const wanted = request.headers["sysop-position"];
    if (wanted !== undefined) await reach(desk, String(wanted));
    const caller = await identify(services, request, route.access);
    noteAttempt(response, { account: caller.account, key: caller.key });
    admit(desk, caller, route.access);

    const query = request.url.includes("?") ? { ...request.query } : {};
    const queryFault = checkQuery(query);
    if (queryFault) throw new Refused(refusalOf(queryFault, "the query"));
    const body = checkBody && (await jsonOf(request, route.access === "public" ? guestLimits : limits));
    // A body can be sent as slowly as its sender likes, and they may have been shut out meanwhile.
    if (checkBody) admit(desk, await identify(services, request, route.access), route.access);
    if (!tidyJson(body)) throw new Refused(invalid("", TOO_DEEP));
    const bodyFault = checkBody?.(body);
    if (bodyFault) throw new Refused(refusalOf(bodyFault, "the body"));

    const param = (name: string): string => String(request.params[name] ?? "");
    // Spelt out, or assigned, here and on the rest of a command's way: V8 is slow to add fields to a copy that `...` has made.
    const { logger, signIns, provider, feed, denials, deliverer, mailer, signedLog, notifier, addresses } =
      services;
    const { metrics, vitals, publicUrl, describe, closing, isReady } = services;
    const call: Call = {
      logger,
      signIns,
      provider,
      feed,
      denials,
      deliverer,
      mailer,
      signedLog,
      notifier,
      addresses,
      metrics,
      vitals,
      publicUrl,
      describe,
      closing,
      isReady,
      desk,
      caller,
      reading: desk.reading(caller),
      param,
      query,
      body,
      request,
      response,
    };
    answer(response, route, await route.handle(call as Parameters<Route["handle"]>[0]));
  };
}

function answer(response: Response, route: Route, result: unknown): void {
  if (isRefusal(result)) throw new Refused(result);
  if (result !== undefined) sendJson(response, route.status ?? 200, result);
}

export async function identify({ signIns }: Services, request: Request, access: Access): Promise<Caller> {
  const token = access === "none" ? undefined : tokenOf(request);
  const caller = token === undefined ? GUEST : await signIns.callerOf(token);
  // A window that another tab has signed out would otherwise be given a guest's answers as if they were its own.
  const expected = access === "public" || access === "none" ? undefined : request.headers["sysop-account"];
  if ((caller && (expected ?? caller.account) === caller.account) || access === "public")
    return caller ?? GUEST;
  if (!caller && (await signIns.holderOf(token ?? ""))) {
    const detail = "This site needs a second factor for your level. Turn one on at /account/second-factor.";
    throw new Refused(refuse("forbidden", detail, { secondFactor: true }));
  }
  throw new Refused(
    refuse("unauthenticated", "This sign-in or key has ended, or never was one. Sign in again."),
  );
}

function admit(desk: Desk, caller: Caller, access: Access): void {
  if (access !== "member" && access !== "administrator") return;
  if (caller.account === null) {
    throw new Refused(refuse("unauthenticated", "Sign in first, with POST /api/v1/login."));
  }
  if (access === "administrator") orThrow(needAdministrator({ site: desk.replica.site, caller }, "This"));
}

/** Read-your-writes across processes: the caller has seen this position, so this process must too. */
async function reach(desk: Desk, header: string): Promise<void> {
  const { replica } = desk;
  if (!/^\d{1,15}$/.test(header)) {
    throw new Refused(invalid("Sysop-Position", "Sysop-Position must be a position."));
  }
  const position = Number(header);
  if (replica.head.position >= position) return;
  await checkNotRewound(desk, position);
  const behind = (): never => {
    throw new Refused(
      refuse("views-behind", `This site has not reached position ${position}. Try again shortly.`),
    );
  };
  await firstValueFrom(
    replica.position$.pipe(
      first((head) => head >= position),
      timeout({ first: QUERY_PATIENCE_MS, with: behind }),
    ),
  );
}
