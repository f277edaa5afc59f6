import { MEMBERS } from "../../domain/accounts.ts";
import { maskOf } from "../../domain/rights/levels.ts";
import { ROOT } from "../../domain/tree/node.ts";
import { accept, type Decision, defineCommand } from "../decision.ts";
import { commandSchema } from "../schema.ts";
import { newAccount } from "./create-account.ts";

/** The first change of every log. It is in no registry, so no request can name it. */
export const foundSite = defineCommand({
  schema: commandSchema("FoundSite", "Makes the root and the first administrator.", {}),

  decide(context, _, passwordHash: string): Decision {
    if (context.site.nodes.get(ROOT)) return accept();
    const admin = newAccount(context, { login: "admin", displayName: "Administrator" }, passwordHash);
    const token = 1;
    return accept(
      admin,
      { type: "TokenCreated", token, name: "Site" },
      {
        type: "NodeCreated",
        node: ROOT,
        kind: "root",
        name: "",
        parent: null,
        order: "a0",
        properties: {},
        token,
      },
      { type: "Granted", token, principal: admin.account, from: 0, to: maskOf("super"), node: ROOT },
      { type: "Granted", token, principal: MEMBERS, from: 0, to: maskOf("user"), node: ROOT },
    );
  },
});
