import type { ReactNode } from "react";
import type { ProposalConflict, ProposalResource } from "../../client/index.ts";
import { inWordsOf } from "../../domain/proposals/wording.ts";
import { LineDiff } from "../history/changes/differences.tsx";
import { Area, attempt, Button, Facts, FormDialog, Notice, showDialog } from "../kit/index.ts";
import { revise, takeOut } from "./queries.ts";

interface Props {
  readonly proposal: ProposalResource;
  readonly conflict: ProposalConflict;
  readonly isOwn: boolean;
}

type Commands = ProposalResource["commands"];

/** Both values of a field that somebody else has changed, or why an edit no longer applies, and the ways to settle it. */
export function Conflict({ proposal, conflict, isOwn }: Props): ReactNode {
  const { key, field, path, detail, command, current, proposed } = conflict;
  if (!key || !field) {
    return (
      <Notice tone="warning">
        Edit {command + 1}, {proposal.summaries[command]}: {detail}{" "}
        {isOwn && <Button onPress={() => attempt(() => takeOut(proposal, command))}>Take it out</Button>}
      </Notice>
    );
  }
  const { label, isText, from: theirs, to: ours } = inWordsOf({ field, from: current, to: proposed });
  const settle = (commands: Commands): Promise<unknown> => revise(proposal, commands, [key]);
  const combine = (
    <FormDialog
      title="Combine both texts"
      action="Save"
      size="large"
      onSubmit={({ body = "" }) =>
        settle([
          ...without(proposal.commands, conflict),
          { type: "SetContent", node: conflict.node ?? "", body },
        ])
      }
    >
      <LineDiff before={theirs} after={ours} />
      <Area label="The text to publish" name="body" rows={12} defaultValue={ours} />
    </FormDialog>
  );
  return (
    <section className="card stack proposed" aria-label={`${label} of ${path}`}>
      <strong>
        {label} of {path}
      </strong>
      <Facts
        of={{
          "On the site now": <del>{theirs || "(empty)"}</del>,
          "In the draft": <ins>{ours || "(empty)"}</ins>,
        }}
      />
      {isOwn && (
        <div className="row wrap">
          <Button onPress={() => attempt(() => settle(proposal.commands))}>Keep mine</Button>
          <Button onPress={() => attempt(() => settle(without(proposal.commands, conflict)))}>
            Keep theirs
          </Button>
          {isText && typeof proposal.commands[command]?.body === "string" && (
            <Button onPress={() => showDialog(combine)}>Combine…</Button>
          )}
        </div>
      )}
    </section>
  );
}

const SETS: Readonly<Record<string, string>> = {
  name: "RenameNode",
  subject: "RenameNode",
  parent: "MoveNode",
  body: "SetContent",
};

/** The commands, less all that sets the conflict's field. */
function without(commands: Commands, { node, field = "", command: index }: ProposalConflict): Commands {
  return commands.flatMap<Commands[number]>((command, at) => {
    if (command.node !== node && at !== index) return command;
    if (command.type !== "SetProperties") return at === index || command.type === SETS[field] ? [] : command;
    const properties = Object.entries(command.properties ?? {}).filter(
      ([name]) => `properties.${name}` !== field,
    );
    return properties.length > 0 ? { ...command, properties: Object.fromEntries(properties) } : [];
  });
}
