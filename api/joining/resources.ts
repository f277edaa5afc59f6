import { type Static, Type } from "typebox";
import { Password } from "../../commands/schema.ts";
import { INVITATION_STATES } from "../../domain/people/joining.ts";
import { PersonResource } from "../../projections/resources.ts";

const textOrNull = Type.Union([Type.String(), Type.Null()]);

export const Email = Type.String({ maxLength: 320 });
export const Code = Type.String({ maxLength: 256, description: "The parameter `code` of the link." });

export const SignUpBody = Type.Object(
  {
    login: Type.String({ maxLength: 64 }),
    password: Password,
    email: Type.Optional(Email),
    displayName: Type.Optional(Type.String({ maxLength: 255 })),
    invitation: Type.Optional(Code),
  },
  { additionalProperties: false },
);

export const InvitationResource = Type.Object(
  {
    id: Type.String(),
    state: Type.Enum([...INVITATION_STATES], {
      description: "`void` while its maker could not make it again.",
    }),
    madeBy: PersonResource,
    email: textOrNull,
    groups: Type.Array(Type.String()),
    uses: Type.Integer(),
    used: Type.Integer(),
    expires: Type.String(),
  },
  { title: "Invitation" },
);
export type InvitationResource = Static<typeof InvitationResource>;

export const SignUpResource = Type.Object(
  { ...PersonResource.properties, email: textOrNull, since: Type.String() },
  { title: "SignUp", description: "An account that waits for approval. Only a checked address is shown." },
);
export type SignUpResource = Static<typeof SignUpResource>;

export const MailResource = Type.Object(
  {
    id: Type.String(),
    state: Type.Enum(["queued", "failed", "kept"], { description: "`kept` for want of a mail server." }),
    to: Type.String(),
    type: Type.String(),
    queuedAt: Type.String(),
    attempts: Type.Integer(),
    nextAttemptAt: textOrNull,
    fault: textOrNull,
  },
  { title: "Mail" },
);
export type MailResource = Static<typeof MailResource>;

export const MailSettingsResource = Type.Object(
  { server: textOrNull, from: Type.String(), publicUrl: Type.String() },
  { title: "MailSettings" },
);
export type MailSettingsResource = Static<typeof MailSettingsResource>;
