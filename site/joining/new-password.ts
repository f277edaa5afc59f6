import { SHORTEST_PASSWORD } from "../../commands/schema.ts";
import { invalid, type Refusal } from "../../domain/refusal.ts";
import type { Field } from "../forms/fields.ts";

const LONGEST_PASSWORD = 1024;

export function newPasswordField(label: string, advice = "A few unrelated words make a good one."): Field {
  const hint = `At least ${SHORTEST_PASSWORD} characters. ${advice}`;
  return {
    name: "password",
    label,
    hint,
    type: "password",
    autocomplete: "new-password",
    minLength: SHORTEST_PASSWORD,
  };
}

export function checkNewPassword(password: string): Refusal | undefined {
  const { length } = [...password];
  if (length < SHORTEST_PASSWORD)
    return invalid("password", `A password has at least ${SHORTEST_PASSWORD} characters.`);
  if (length > LONGEST_PASSWORD)
    return invalid("password", `A password has at most ${LONGEST_PASSWORD} characters.`);
  return undefined;
}
