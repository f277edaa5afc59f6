import { openTestDesk } from "../../support/desk.ts";

/** A site where `op` is the one to be undone, `ann` and `bob` manage beside them, and `dee` is a member. */
export async function openUndoDesk(settings) {
  const desk = await openTestDesk({ logins: ["op", "ann", "bob", "dee"], ...settings });
  const { position } = await desk.admin.change(
    { type: "CreateGroup", name: "crew" },
    ...["op", "ann", "bob"].map((account) => ({ type: "Grant", node: "/", account, level: "super" })),
  );
  const caller = { account: desk.replica.site.logins.get("admin") };
  return {
    ...desk,
    op: desk.as("op"),
    ann: desk.as("ann"),
    everythingOfOp: { actor: "op", from: position + 1 },
    /** The report of the administrator's dry run. */
    async preview(what) {
      const commands = [{ type: "Undo", ...what }];
      const outcome = await desk.changes.submit({ caller, commands, dryRun: true });
      if (outcome.refused) throw new Error(outcome.detail);
      return outcome.results[0];
    },
    /** Lets `act` happen after the next change has been prepared, and before it is decided. */
    beforeNextWrite(act, skipped = 0) {
      const { writer } = desk;
      const enqueue = writer.enqueue.bind(writer);
      let left = skipped;
      writer.enqueue = async (change) => {
        if (left-- > 0) return enqueue(change);
        delete writer.enqueue;
        await act();
        return enqueue(change);
      };
    },
  };
}
