import type { Request, Response } from "express";
import { sendOwnPicture } from "../../api/http/send-content.ts";
import type { Json } from "../../domain/json.ts";
import { signUpModeOf } from "../../domain/people/joining.ts";
import { withoutDirectionControls } from "../../domain/plain-text.ts";
import { invalid, Refused } from "../../domain/refusal.ts";
import type { AccessContext } from "../../domain/rights/access.ts";
import { holds } from "../../domain/rights/access.ts";
import type { Node } from "../../domain/tree/node.ts";
import { ROOT } from "../../domain/tree/node.ts";
import { LOGO } from "../../editors/root/set-logo.ts";
import { LOGO_PATH, THEME, withQuery } from "../addresses.ts";
import type { Visit } from "../visit.ts";
import { parameter } from "../visit.ts";
import { textOf, UNNAMED_SITE } from "./listing.ts";

export interface Brand {
  readonly name: string;
  readonly icon?: Json;
  /** The addresses of the logo and of the style sheet with the site's colour. */
  readonly logo?: string;
  readonly theme?: string;
}

type Rgb = readonly number[];

/** WCAG asks for 4.5 between text and what is behind it. */
const CONTRAST = 4.8;
const [BLACK, WHITE, LIGHT_PAPER, DARK_CARD] = [
  [0, 0, 0],
  [255, 255, 255],
  [250, 249, 246],
  [28, 34, 40],
] as const;

/** A site that people can join shows them its name and its looks, even if they may read nothing of it yet. */
function rootToShow(asker: AccessContext): Node | undefined {
  const root = asker.site.nodes.get(ROOT);
  return holds(asker, "viewer", root) || signUpModeOf(asker.site) !== "closed" ? root : undefined;
}

export function brandOf(asker: AccessContext): Brand {
  const root = rootToShow(asker);
  const { siteName, icon, colour } = root?.properties ?? {};
  const logo = root?.content?.[LOGO];
  return {
    name: withoutDirectionControls(textOf(siteName)) || UNNAMED_SITE,
    icon,
    logo: logo && withQuery(LOGO_PATH, { v: logo.id }),
    theme: typeof colour === "string" ? withQuery(THEME, { colour: colour.slice(1) }) : undefined,
  };
}

export function serveLogo({ reading, response }: Visit): Promise<void> {
  return sendOwnPicture(response, reading.vault, rootToShow(reading)?.content?.[LOGO]);
}

/** The colour is made darker or lighter until it can be read, so that no choice of the owner's spoils the site. */
export function serveTheme(request: Request, response: Response): void {
  const hex = parameter({ request }, "colour") ?? "";
  if (!/^[\da-f]{6}$/i.test(hex))
    throw new Refused(invalid("colour", "A colour has six hexadecimal digits."));
  const colour = [...Buffer.from(hex, "hex")];
  const scheme = (paper: Rgb, share: number, ink: Rgb): string => {
    const tint = mixed(paper, colour, share);
    let accent: Rgb = colour;
    while (Math.min(contrast(accent, tint), contrast(accent, paper)) < CONTRAST)
      accent = mixed(accent, ink, 0.04);
    return `:root{--accent:${css(accent)};--tint:${css(tint)}}`;
  };
  response
    .set("Cache-Control", "public, max-age=86400")
    .type("css")
    .send(
      `${scheme(LIGHT_PAPER, 0.08, BLACK)}@media (prefers-color-scheme:dark){${scheme(DARK_CARD, 0.1, WHITE)}}`,
    );
}

function mixed(base: Rgb, other: Rgb, share: number): Rgb {
  return base.map((value, index) => value + ((other[index] ?? 0) - value) * share);
}

function contrast(a: Rgb, b: Rgb): number {
  const ratio = (luminance(a) + 0.05) / (luminance(b) + 0.05);
  return Math.max(ratio, 1 / ratio);
}

function luminance(colour: Rgb): number {
  const [red = 0, green = 0, blue = 0] = colour
    .map((value) => value / 255)
    .map((value) => (value <= 0.04045 ? value / 12.92 : ((value + 0.055) / 1.055) ** 2.4));
  return 0.2126 * red + 0.7152 * green + 0.0722 * blue;
}

function css(colour: Rgb): string {
  return `#${Buffer.from(colour.map(Math.round)).toString("hex")}`;
}
