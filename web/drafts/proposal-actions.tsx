import type { ReactNode } from "react";
import type { ProposalResource } from "../../client/index.ts";
import { editorCommand } from "../../client/index.ts";
import { Area, attempt, Button, Field, FieldError, FormDialog, showDialog } from "../kit/index.ts";
import { client } from "../window/client.ts";
import { addressOf } from "../window/location.ts";
import { useMe } from "../window/session.ts";
import { showWithDraft } from "./queries.ts";

export function ProposalActions({
  proposal,
  isOwn,
}: {
  proposal: ProposalResource;
  isOwn: boolean;
}): ReactNode {
  const me = useMe();
  const { id, revision, state, draft, endedBy, approvers, needsApproval, conflicts, commands, node, held } =
    proposal;
  const send = (type: string, fields = {}): Promise<unknown> =>
    client.change(editorCommand({ type, proposal: id, ...fields }));
  const action = (label: string, run: () => unknown, look?: "primary"): ReactNode => (
    <Button look={look} onPress={() => attempt(run)}>
      {label}
    </Button>
  );
  const mayPublish =
    !endedBy &&
    !held &&
    commands.length > 0 &&
    conflicts.length === 0 &&
    (approvers.length > 0 || !needsApproval);
  // Approving a held post publishes it.
  const isStuck = held && conflicts.length > 0;
  const mayApprove = !endedBy && !isOwn && !isStuck && !approvers.some((one) => one.id === me?.id);

  const reject = (
    <FormDialog
      title="Reject this proposal?"
      action="Reject"
      danger
      onSubmit={({ comment }) => send("RejectProposal", { comment })}
    >
      <Area
        label="Comment"
        name="comment"
        rows={4}
        maxLength={5000}
        hint="The author will read this, and can revise the proposal."
      />
    </FormDialog>
  );
  const schedule = (
    <FormDialog
      title="Publish later"
      action="Schedule"
      onSubmit={({ at = "" }) => send("PublishProposal", { at: futureTime(at) })}
    >
      <Field
        label="Time"
        name="at"
        type="datetime-local"
        step={1}
        required
        hint={`In your time zone, ${Intl.DateTimeFormat().resolvedOptions().timeZone}.`}
      />
    </FormDialog>
  );
  if (state === "published") return null;
  return (
    <div className="row wrap">
      {isOwn &&
        draft &&
        !endedBy &&
        commands.length > 0 &&
        action("Ask for review", () => send("SubmitProposal"), needsApproval ? "primary" : undefined)}
      {mayApprove && action("Approve", () => send("ApproveProposal", { revision }), "primary")}
      {mayPublish && action("Publish now", () => send("PublishProposal"), mayApprove ? undefined : "primary")}
      {mayPublish &&
        action(state === "scheduled" ? "Change the time…" : "Schedule…", () => showDialog(schedule))}
      {state === "scheduled" && action("Cancel the schedule", () => send("CancelSchedule"))}
      {action(isOwn && !held ? "Go on editing" : "Preview in the editor", () => showWithDraft(proposal))}
      <a
        className="button plain"
        href={addressOf("/site/", { node: node ?? undefined, proposal: id })}
        target="_blank"
        rel="noopener"
      >
        Preview on the site
      </a>
      {!endedBy &&
        (isOwn
          ? action("Withdraw", () => send("WithdrawProposal"))
          : action("Reject…", () => showDialog(reject)))}
      {endedBy && isOwn === (state === "withdrawn") && action("Reopen", () => send("ReopenProposal"))}
    </div>
  );
}

/** A time that has passed would publish at once, which is not what this dialog is for. */
function futureTime(local: string): string {
  const time = new Date(local);
  if (!(time.getTime() > Date.now())) throw new FieldError("at", "Choose a time in the future.");
  return time.toISOString();
}
