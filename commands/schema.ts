import { type TLiteral, type TObject, type TOptional, type TProperties, type TString, Type } from "typebox";
import { LEVELS } from "../domain/rights/levels.ts";
import type { Properties } from "./decision.ts";

// The fields that commands share. One schema gives the types, Ajv's checks and the reference.

const Ref = Type.Optional(
  Type.String({
    pattern: "^[\\w.:-]{1,64}$",
    description: 'Later commands in the change name what this one makes as "$" and this.',
  }),
);

export const NodeName = Type.String({ minLength: 1, description: "A node's id, path or $ref." });
export const AccountName = Type.Unsafe<string | number>({
  type: ["string", "integer"],
  description: "An account's id, login or $ref.",
});
export const GroupName = Type.String({ description: "A group's name or $ref." });
export const TokenName = Type.Unsafe<string | number>({
  type: ["integer", "string"],
  description: "A token's number or $ref.",
});
export const Moment = Type.Unsafe<string | number>({
  type: ["integer", "string"],
  description: "A position or an ISO time.",
});
export const LevelName = Type.Enum([...LEVELS]);
export const SHORTEST_PASSWORD = 10;
export const Password = Type.String({ minLength: SHORTEST_PASSWORD, maxLength: 1024 });
export const PropertyValues = Type.Unsafe<Properties>({ type: "object" });
export const Before = Type.Optional(
  Type.String({ minLength: 1, description: "The sibling to go before. The default is last." }),
);

/** The fields of every command on a node. */
export const onNode = {
  node: NodeName,
  expectedVersion: Type.Optional(
    Type.Integer({ minimum: 0, description: "Refuse unless the node is at this version." }),
  ),
};

/** The fields of every command about an account or a group. */
export const toPrincipal = { account: Type.Optional(AccountName), group: Type.Optional(GroupName) };

export function commandSchema<Name extends string, Fields extends TProperties>(
  type: Name,
  description: string,
  fields: Fields,
): TObject<{ type: TLiteral<Name>; ref: TOptional<TString> } & Fields> {
  const all = { type: Type.Literal(type), ref: Ref, ...fields };
  return Type.Object(all, { title: type, description, additionalProperties: false });
}

/** Something that an import may know of a text or its author. */
export const ImportedDetail = (description: string) =>
  Type.Optional(Type.String({ maxLength: 1000, description }));
