import { delegate, page, post } from "../commands.js";
import { Session } from "../session.js";

/** Each event of proposals and of cases, on the site that `makeEveryEvent` has made. It leaves one of each open. */
export async function everyReviewEvent(admin, member) {
  const on = (type, proposal, fields) => ({ type, proposal, ...fields });
  const commands = [page("/Club/Proposed", { body: "By a member" })];
  const proposal = await member.make({ type: "Propose", title: "A new page", commands, draft: true });
  await member.change(on("ReviseProposal", proposal, { commands }), on("SubmitProposal", proposal));
  await admin.change(on("RejectProposal", proposal, { comment: "Not yet" }), on("ReopenProposal", proposal));
  await admin.change(
    on("ApproveProposal", proposal, { revision: 2 }),
    on("PublishProposal", proposal, { at: "2999-01-01T00:00:00Z" }),
    on("CancelSchedule", proposal),
  );
  await admin.change(on("PublishProposal", proposal));
  const another = { type: "Propose", title: "Another", commands: [page("/Club/Another")] };
  await member.change(on("WithdrawProposal", await member.make(another)), another);

  const node = await member.make(post("/Club/News", "Disputed", "Some words"));
  const report = { type: "Report", node, category: "other", text: "Please look" };
  const id = await admin.make(report);
  await admin.change({ type: "DismissCase", case: id }, { type: "ReopenCase", case: id });
  await admin.change(
    { type: "RemovePost", node, statement: "Off topic" },
    { type: "Suspend", account: member.id, node: "/Club/News", statement: "Off topic" },
  );
  await member.change({ type: "Appeal", case: id, text: "It was not" });
  const password = "the arbiter's password";
  await admin.change(
    { type: "CreateAccount", login: "arbiter", password },
    delegate("/Club", "arbiter", "manager"),
  );
  const arbiter = await Session.signIn(admin.server, "arbiter", password);
  await arbiter.change({ type: "DecideAppeal", case: id, granted: true, statement: "Agreed" });
  await member.change({ ...report, node: "/Club/Handbook" });
}
