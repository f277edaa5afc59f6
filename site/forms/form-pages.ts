import type { FormPage } from "./form.ts";
import { signInPage } from "./sign-in-page.ts";
import { signOutPage } from "./sign-out-page.ts";

/** Every page of the site that has a form. form.ts says how to add one. */
export const FORM_PAGES: readonly FormPage[] = [
  // Signing in and out.
  signInPage,
  signOutPage,
];
