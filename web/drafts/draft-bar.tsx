import { FilePen } from "lucide-react";
import type { ReactNode } from "react";
import { useEffect } from "react";
import { Button, counted, isRefusal, useStore } from "../kit/index.ts";
import { go } from "../window/location.ts";
import { openDraft } from "../window/open-draft.ts";
import { useMe } from "../window/session.ts";
import { useOpenDraft, useProposal } from "./queries.ts";

/** Above everything while the window shows a draft. */
export function DraftBar(): ReactNode {
  const id = useStore(openDraft);
  const me = useMe();
  const { data: proposal, error } = useProposal(id);
  const isOver = proposal?.state === "published" || isRefusal(error, "not-found");
  useEffect(() => {
    if (isOver) openDraft.set(undefined);
  }, [isOver]);
  if (id === undefined) return null;

  const isOwn = proposal?.author.id === me?.id;
  function leave(): void {
    openDraft.set(undefined);
    go(`/drafts/${id}`);
  }
  return (
    <section className="banner draft-bar" aria-label="Draft">
      <FilePen />
      <span>
        {isOwn ? "Draft" : "Preview"}: <strong>{proposal?.title}</strong> ·{" "}
        {counted(proposal?.commands.length ?? 0, "edit")}
        {proposal && proposal.conflicts.length > 0 && `, ${counted(proposal.conflicts.length, "conflict")}`}.{" "}
        {isOwn ? "Your edits join it, and are not live." : "This is not live."}
      </span>
      <Button onPress={leave}>{isOwn ? "Finish editing" : "End preview"}</Button>
    </section>
  );
}

/** Beside the name of a node that the open draft makes or changes. */
export function DraftMark({ id }: { id: string }): ReactNode {
  const own = useOpenDraft()?.diff.filter(({ node }) => node === id) ?? [];
  return (
    own.length > 0 && (
      <span className="draft-mark">
        {own.some(({ field }) => field === "kind") ? "new in draft" : "draft"}
      </span>
    )
  );
}
