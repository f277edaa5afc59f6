// The demo's pictures are drawn when it is made, so that the package carries none.

import type { Desk } from "../../api/desk.ts";
import { storeUpload } from "../../commands/content.ts";
import type { Command } from "../../commands/decision.ts";
import type { AccountId } from "../../domain/accounts.ts";

const DRAWINGS = {
  logo: `<svg xmlns="http://www.w3.org/2000/svg" width="128" height="128"><rect width="128" height="128" rx="28" fill="#5a3e9e"/>
<g fill="none" stroke="#fff" stroke-width="8"><circle cx="64" cy="64" r="38"/><ellipse cx="64" cy="64" rx="16" ry="38"/><path d="M26 64h76"/></g></svg>`,
  portrait: `<svg xmlns="http://www.w3.org/2000/svg" width="128" height="128"><rect width="128" height="128" fill="#f2b84b"/>
<circle cx="64" cy="64" r="42" fill="#2b2b38"/><g fill="#f2b84b"><circle cx="64" cy="41" r="10"/><circle cx="64" cy="87" r="10"/><circle cx="41" cy="64" r="10"/><circle cx="87" cy="64" r="10"/></g></svg>`,
  poster: `<svg xmlns="http://www.w3.org/2000/svg" width="1200" height="700"><rect width="1200" height="700" fill="#1d2440"/>
<path d="M600 700 250 0h170zM600 700 950 0H780z" fill="#f2b84b" opacity=".35"/><circle cx="1030" cy="150" r="70" fill="#f5ead0"/>
<path d="M0 700V480h130V390h110v150h90V330h110v-90h70V120l90-70 90 70v120h70v90h110v210h90V410h120v90h120v200z" fill="#0d1124"/>
<path d="M570 170h60v400h-60zM360 370h30v200h-30zM810 370h30v200h-30z" fill="#f2b84b"/></svg>`,
};

/** What a command of the demo says where it wants the id of an upload. */
export function picture(name: keyof typeof DRAWINGS): string {
  return `picture:${name}`;
}

/** Uploads the pictures that some commands name, and gives the commands with their ids. */
export async function withPictures(
  { vault, rules }: Desk,
  author: AccountId,
  commands: readonly Command[],
): Promise<Command[]> {
  let text = JSON.stringify(commands);
  for (const [name, drawing] of Object.entries(DRAWINGS)) {
    if (!text.includes(`picture:${name}`)) continue;
    const { default: sharp } = await import("sharp");
    const about = { author, mediaType: "image/png", fileName: `${name}.png` };
    const { id } = await storeUpload({ vault, limits: rules.limits }, about, [
      await sharp(Buffer.from(drawing)).png().toBuffer(),
    ]);
    text = text.replaceAll(`picture:${name}`, id);
  }
  return JSON.parse(text);
}
