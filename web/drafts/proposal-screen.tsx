import { FilePen } from "lucide-react";
import type { ReactNode } from "react";
import type { ProposedDifference } from "../../client/index.ts";
import { inWordsOf, proposedWords, stateInWords } from "../../domain/proposals/wording.ts";
import { Screen } from "../frame/screen.tsx";
import { LineDiff } from "../history/changes/differences.tsx";
import { Awaiting, attempt, Button, capital, Facts, Table } from "../kit/index.ts";
import { useMe } from "../window/session.ts";
import { Conflict } from "./conflict.tsx";
import { ProposalActions } from "./proposal-actions.tsx";
import { takeOut, useProposal } from "./queries.ts";

export function ProposalScreen({ id }: { id: string }): ReactNode {
  const query = useProposal(id);
  const me = useMe();
  const proposal = query.data;
  if (!proposal) return <Awaiting query={query} />;
  const { title, author, approvers, publishAt, comment, endedBy, conflicts, summaries, diff, state } =
    proposal;
  const isOwn = author.id === me?.id;
  return (
    <Screen
      title={title}
      icon={<FilePen />}
      badges={<span className="draft-mark">{stateInWords(proposal)}</span>}
    >
      <ProposalActions proposal={proposal} isOwn={isOwn} />
      <Facts
        of={{
          Author: author.displayName,
          Revision: proposal.revision,
          "Approved by": approvers.map(({ displayName }) => displayName).join(", "),
          "To be published": publishAt && (
            <time dateTime={publishAt}>
              {new Date(publishAt).toLocaleString(undefined, { dateStyle: "full", timeStyle: "long" })}
            </time>
          ),
          [`${capital(state)} by`]: endedBy?.displayName,
          Comment: comment,
        }}
      />
      {conflicts.length > 0 && <h2>Conflicts</h2>}
      {conflicts.map((conflict) => (
        <Conflict key={conflict.key ?? conflict.command} {...{ proposal, conflict, isOwn }} />
      ))}
      {summaries.length > 0 && (
        <Table
          label="Edits"
          rows={summaries.map((text, index) => ({ text, index }))}
          keyOf={({ index }) => index}
          columns={{
            Edit: ({ text, index }) => `${index + 1}. ${text}`,
            Actions: ({ index }) =>
              isOwn &&
              !proposal.held && (
                <Button
                  look="quiet"
                  aria-label={`Take out edit ${index + 1}`}
                  onPress={() => attempt(() => takeOut(proposal, index))}
                >
                  Take out
                </Button>
              ),
          }}
        />
      )}
      {diff.length === 0 && state !== "published" && (
        <ProposedWords words={proposedWords(proposal.commands)} />
      )}
      {diff.length > 0 && <h2>What changes</h2>}
      {[...new Set(diff.map(({ node }) => node))].map((node) => (
        <NodeChanges key={node} diff={diff.filter((one) => one.node === node)} />
      ))}
      {state === "published" && (
        <p>
          What it changed is in <a href="/activity">the history</a>, where it can be undone as one.
        </p>
      )}
    </Screen>
  );
}

function ProposedWords({ words }: { words: readonly string[] }): ReactNode {
  return (
    words.length > 0 && (
      <section className="card kept-lines" dir="auto" aria-label="As it was written">
        {words.join("\n\n")}
      </section>
    )
  );
}

function NodeChanges({ diff }: { diff: readonly ProposedDifference[] }): ReactNode {
  return (
    <section className="card stack proposed">
      <strong>{diff[0]?.path ?? "A place that you cannot see"}</strong>
      {diff.map(inWordsOf).map(({ label, isText, from, to }) =>
        isText ? (
          <LineDiff key={label} before={from} after={to} />
        ) : (
          <div key={label + to}>
            {label}
            {(from || to) && ": "}
            {from && <del>{from}</del>} {to && <ins>{to}</ins>}
          </div>
        ),
      )}
    </section>
  );
}
