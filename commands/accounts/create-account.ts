import { Type } from "typebox";
import type { Person } from "../../domain/accounts.ts";
import type { EventOf } from "../../domain/events.ts";
import { invalid, refuse } from "../../domain/refusal.ts";
import { needAdministrator } from "../../domain/rights/actions.ts";
import { nextNumber } from "../../domain/site.ts";
import { foldName } from "../../domain/tree/names.ts";
import { type Context, type Decision, defineCommand, made } from "../decision.ts";
import { commandSchema, Password } from "../schema.ts";
import { checkNameOfPerson } from "./check-names.ts";
import { hashPassword } from "./passwords.ts";

const CREATING = "Creating an account";

export const createAccount = defineCommand({
  schema: commandSchema("CreateAccount", "Makes an account. Its details go in the vault.", {
    login: Type.String({ maxLength: 64 }),
    password: Password,
    displayName: Type.Optional(Type.String({ maxLength: 255 })),
  }),

  prepare: async (context, { password }) => needAdministrator(context, CREATING) ?? hashPassword(password),

  decide: (context, command, passwordHash): Decision =>
    needAdministrator(context, CREATING) ?? decideNewAccount(context, command, passwordHash),
});

/** The rules for every new account, whoever may make it. */
export function decideNewAccount(
  context: Context,
  command: Pick<Person, "login"> & Partial<Person>,
  passwordHash: string,
): Decision {
  const login = command.login.trim().normalize("NFC");
  if (!/^\p{L}[\p{L}\p{M}\p{N}._@+-]*$/u.test(login)) {
    return invalid("login", "A login starts with a letter, and goes on with letters, digits and . _ @ + -");
  }
  if (context.site.logins.get(foldName(login))) {
    return refuse("name-taken", "That login is in use. Choose another.", { field: "login" });
  }

  const displayName = command.displayName?.trim() || login;
  const refusal =
    checkNameOfPerson(context, "login", login) ?? checkNameOfPerson(context, "displayName", displayName);
  if (refusal) return refusal;

  const event = newAccount(context, { login, displayName }, passwordHash);
  return made(event.account, [event]);
}

export function newAccount(
  context: Context,
  person: Person,
  passwordHash: string,
): EventOf<"AccountCreated"> {
  const account = String(nextNumber(context.site, "account"));
  return {
    type: "AccountCreated",
    account,
    details: context.keep({ data: JSON.stringify(person), mediaType: "application/json", author: account }),
    credential: context.keep({ data: passwordHash, mediaType: "text/plain", author: account }),
  };
}
