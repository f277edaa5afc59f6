import { type Static, Type } from "typebox";

export const RECEIPT_VERSION = 1;

const Hex = (digits: number) => Type.String({ pattern: `^[0-9a-f]{${digits}}$` });

/** People keep these files, so this is a stored format. */
export const ChangeReceipt = Type.Object(
  {
    v: Type.Integer(),
    checkpoint: Type.String({ description: "A signed note." }),
    events: Type.Array(
      Type.Object({
        position: Type.Integer({ minimum: 1 }),
        parts: Type.Array(Type.Union([Hex(64), Type.Object({ salt: Hex(32), json: Type.String() })]), {
          description: "Each with its salt, or only its digest if the caller may not read it.",
        }),
        proof: Type.Array(Type.String(), { description: "The inclusion proof of RFC 6962, in Base64." }),
      }),
      { minItems: 1 },
    ),
    texts: Type.Array(Type.Object({ id: Type.String(), salt: Hex(32), text: Type.String() }), {
      description: "The caller's own texts that the events name.",
    }),
  },
  { title: "ChangeReceipt" },
);
export type ChangeReceipt = Static<typeof ChangeReceipt>;
