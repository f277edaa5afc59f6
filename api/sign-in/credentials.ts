import { parse } from "cookie";
import type { CookieOptions, Request } from "express";
import { forbidden, type Refusal } from "../../domain/refusal.ts";

export const COOKIE = "sysop_sign_in";

export function cookieOptions(request: Request): CookieOptions {
  return { httpOnly: true, sameSite: "lax", secure: request.secure, path: "/" };
}

/** An Authorization header wins over the cookie. One that is not a bearer token is a wrong token. */
export function tokenOf({ headers }: Request): string | undefined {
  if (headers.authorization !== undefined) return /^bearer +(\S+)$/i.exec(headers.authorization)?.[1] ?? "";
  return (headers.cookie && parse(headers.cookie)[COOKIE]) || undefined;
}

/** Another site can make a browser send its cookie, but cannot make it send a bearer token. */
export function checkSameSite(request: Request): Refusal | undefined {
  const { authorization, origin, "sec-fetch-site": site } = request.headers;
  if (authorization !== undefined) return undefined;
  const isOurs = site
    ? site === "same-origin" || site === "none"
    : origin === undefined || (URL.canParse(origin) && new URL(origin).host === request.host);
  return isOurs
    ? undefined
    : forbidden("A page on another site cannot write here. Programs send a bearer token.");
}
