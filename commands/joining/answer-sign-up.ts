import { Type } from "typebox";
import { isWaitingForApproval } from "../../domain/people/joining.ts";
import { isRefusal, refuse } from "../../domain/refusal.ts";
import { findToAdminister } from "../accounts/administer.ts";
import { accept, type Decision, defineCommand } from "../decision.ts";
import { AccountName, commandSchema } from "../schema.ts";

/** It is in no registry. Its route also tells the person, if they are let in. */
export const answerSignUp = defineCommand({
  schema: commandSchema("AnswerSignUp", "Lets a waiting account in, or erases it.", {
    account: AccountName,
    isApproved: Type.Boolean(),
  }),

  decide(context, command): Decision {
    const found = findToAdminister(context, command.account, "Answering a sign-up");
    if (isRefusal(found)) return found;
    const account = found.id;
    if (!isWaitingForApproval(context.site, account)) {
      return refuse(
        "conflict",
        "This account does not wait for approval. Somebody may have answered already.",
      );
    }
    return command.isApproved
      ? accept({ type: "SignUpApproved", account })
      : accept(
          { type: "SignUpDeclined", account },
          { type: "AccountErased", account, contributions: "erase" },
        );
  },
});
