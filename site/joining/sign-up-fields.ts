import type { Field } from "../forms/fields.ts";

export const LOGIN_FIELD = {
  name: "login",
  label: "Login",
  hint: "One word that you sign in with. Others can see it.",
  autocomplete: "username",
  maxLength: 64,
} satisfies Field;

export const DISPLAY_NAME_FIELD: Field = {
  name: "displayName",
  label: "Display name",
  hint: "Shown beside your posts.",
  isOptional: true,
  autocomplete: "nickname",
  maxLength: 255,
};
