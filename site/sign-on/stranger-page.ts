import type { Vouched } from "../../api/sign-on/provider.ts";
import { forbidden, Refused } from "../../domain/refusal.ts";
import type { FormVisit, Shown } from "../forms/form.ts";
import type { Purpose } from "./trip.ts";

export async function welcomeStranger(_: FormVisit, __: Vouched, ___: Purpose): Promise<Shown> {
  throw new Refused(
    forbidden(
      "No account here is linked to that sign-on. If you have one, sign in with its password and link it.",
    ),
  );
}
