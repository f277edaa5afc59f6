import type { Amendment } from "../../domain/events/moderation/cases.ts";
import { stateOfCase } from "../../domain/moderation/case.ts";
import { isRefusal, refuse } from "../../domain/refusal.ts";
import type { Decision } from "../decision.ts";
import { accept, defineCommand } from "../decision.ts";
import { commandSchema } from "../schema.ts";
import { CaseName, findCase, handledAlready, rulingOn } from "./rulings.ts";

export const dismissCase = defineCommand({
  schema: commandSchema(
    "DismissCase",
    "Closes a case without doing anything. The member never hears of it.",
    { case: CaseName },
  ),
  decide(context, command): Decision {
    const one = findCase(context, command.case);
    if (isRefusal(one)) return one;
    if (stateOfCase(one) !== "open") return handledAlready(context, one);
    return accept(rulingOn(context.site, one, undefined, { action: "dismiss", area: one.node }));
  },
});

export const reopenCase = defineCommand({
  schema: commandSchema(
    "ReopenCase",
    "Puts a dismissed case back in the queue. Other decisions are taken back by Undo.",
    { case: CaseName },
  ),
  /** An undo says what it takes back, beside the commands that put the site right. */
  decide(context, command, amendment: Amendment | undefined): Decision {
    const one = findCase(context, command.case);
    if (isRefusal(one)) return one;
    if (!amendment && stateOfCase(one) !== "dismissed")
      return stateOfCase(one) === "open" ? accept() : handledAlready(context, one);
    const { ruling, isUndone } = amendment ?? {
      ruling: one.rulings.findLastIndex((each) => !each.isUndone),
      isUndone: true,
    };
    // A granted appeal has done all that an undo would. The rulings must stay, in case the grant is taken back.
    if (ruling !== undefined && one.appeal?.outcome?.granted)
      return isUndone ? accept() : refuse("conflict", "An appeal has been granted in this case since.");
    const isSo =
      ruling === undefined ? !one.appeal?.outcome : (one.rulings[ruling]?.isUndone ?? false) === isUndone;
    return isSo ? accept() : accept({ type: "CaseAmended", case: one.id, ruling, isUndone });
  },
});
