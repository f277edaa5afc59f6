import { buffer } from "node:stream/consumers";
import { Type } from "typebox";
import type { Refusal } from "../../domain/refusal.ts";
import { excerpt, invalid, isRefusal } from "../../domain/refusal.ts";
import { findUpload } from "../checks/body.ts";
import type { Decision } from "../decision.ts";
import { defineCommand } from "../decision.ts";
import { AccountName, commandSchema } from "../schema.ts";
import type { Picture } from "../uploads/pictures.ts";
import { shrunk } from "../uploads/pictures.ts";
import { findOwnOrAdministered, setDetails } from "./set-details.ts";

export const LONGEST_ABOUT = 1000;
const PICTURE_PIXELS = 128;

export const setProfile = defineCommand({
  schema: commandSchema(
    "SetProfile",
    "Sets what an account's profile shows. Somebody else's needs an administrator.",
    {
      account: AccountName,
      about: Type.Optional(Type.String({ maxLength: LONGEST_ABOUT })),
      timeZone: Type.Optional(
        Type.String({ maxLength: 64, description: "An IANA name, or empty for none." }),
      ),
      picture: Type.Optional(
        Type.String({ description: "The id of one of the caller's uploads, or empty for none." }),
      ),
    },
  ),
  async prepare(context, { picture }, vault): Promise<Picture | undefined | Refusal> {
    const upload = picture ? await findUpload(context, vault, picture) : undefined;
    if (!upload || isRefusal(upload)) return upload;
    return shrunk(await buffer(vault.read(upload.id)), "picture", PICTURE_PIXELS, { isCropped: true });
  },
  decide(context, command, small): Decision {
    const account = findOwnOrAdministered(context, command.account, "Changing somebody else's profile");
    if (isRefusal(account)) return account;
    const { about, timeZone } = command;
    if (timeZone && !isTimeZone(timeZone))
      return invalid("timeZone", `${excerpt(timeZone)} is not a time zone, such as Europe/Lisbon.`);
    const changes = {
      ...(about !== undefined && { about: about.trim() || undefined }),
      ...(timeZone !== undefined && { timeZone: timeZone || undefined }),
    };
    const none = command.picture === "" && account.picture ? null : undefined;
    return setDetails(
      context,
      account.id,
      changes,
      "profile",
      small ? context.keep({ ...small, author: account.id }) : none,
    );
  },
});

function isTimeZone(timeZone: string): boolean {
  try {
    return Boolean(new Intl.DateTimeFormat("en", { timeZone }));
  } catch {
    return false;
  }
}
