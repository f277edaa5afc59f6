import { buffer } from "node:stream/consumers";
import { Type } from "typebox";
import { findUpload } from "../../commands/checks/body.ts";
import type { Decision } from "../../commands/decision.ts";
import { accept, defineCommand } from "../../commands/decision.ts";
import { findNode } from "../../commands/find.ts";
import { commandSchema } from "../../commands/schema.ts";
import type { Picture } from "../../commands/uploads/pictures.ts";
import { shrunk } from "../../commands/uploads/pictures.ts";
import type { Refusal } from "../../domain/refusal.ts";
import { isRefusal } from "../../domain/refusal.ts";
import { need } from "../../domain/rights/actions.ts";
import { ROOT } from "../../domain/tree/node.ts";

export const LOGO = "logo";
const LOGO_PIXELS = 256;

export const setLogo = defineCommand({
  schema: commandSchema(
    "SetLogo",
    "Sets the picture at the top of every page of the site. It needs sysop on the root.",
    {
      content: Type.Optional(
        Type.String({ description: "The id of one of the caller's uploads. Without it, the logo goes." }),
      ),
    },
  ),
  async prepare(context, { content }, vault): Promise<Picture | undefined | Refusal> {
    const upload = content === undefined ? undefined : await findUpload(context, vault, content);
    return !upload || isRefusal(upload)
      ? upload
      : shrunk(await buffer(vault.read(upload.id)), "content", LOGO_PIXELS);
  },
  decide(context, _, picture): Decision {
    const root = findNode(context, ROOT);
    if (isRefusal(root)) return root;
    const denial = need(context, "sysop", root, "Setting the logo");
    if (denial) return denial;
    const [from, to] = [
      root.content?.[LOGO] ?? null,
      picture ? context.keep({ ...picture, fileName: "logo.webp" }) : null,
    ];
    return from === to ? accept() : accept({ type: "ContentSet", node: ROOT, slot: LOGO, from, to });
  },
});
