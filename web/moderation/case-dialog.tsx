import { useQuery } from "@tanstack/react-query";
import type { ReactNode } from "react";
import { useState } from "react";
import type { CaseResource } from "../../client/index.ts";
import { editorCommand } from "../../client/index.ts";
import { choicesFor, SUSPENSION_DAYS } from "../../domain/moderation/choices.ts";
import { send } from "../actions/send.ts";
import {
  Area,
  Awaiting,
  Button,
  Choice,
  capital,
  counted,
  Dialog,
  Facts,
  messageOf,
  Notice,
  useClose,
} from "../kit/index.ts";
import { client } from "../window/client.ts";

const DAY_MS = 24 * 3600_000;

export function CaseDialog({ id }: { id: string }): ReactNode {
  const query = useQuery({ queryKey: ["case", id], queryFn: () => client.get<CaseResource>(`/cases/${id}`) });
  return (
    <Dialog title={`Case ${id}`} size="large">
      {query.data ? <OpenedCase shown={query.data} /> : <Awaiting query={query} />}
    </Dialog>
  );
}

function OpenedCase({ shown }: { shown: CaseResource }): ReactNode {
  const { id, state, member, record, area, context = [], reports, rulings, appeal } = shown;
  const close = useClose();
  const [statement, setStatement] = useState("");
  const [days, setDays] = useState("7");
  const [fault, setFault] = useState<string>();
  const until = (): string | undefined =>
    days ? new Date(Date.now() + Number(days) * DAY_MS).toISOString() : undefined;

  const action = (label: string, commands: () => { readonly type: string }[], look?: "danger"): ReactNode => (
    <Button
      key={label}
      look={look}
      onPress={() =>
        send(commands().map(editorCommand), { done: `Case ${id}: done.` }).then(close, (error) =>
          setFault(messageOf(error)),
        )
      }
    >
      {label}
    </Button>
  );
  const verdict = (granted: boolean) => () => [{ type: "DecideAppeal", case: id, granted, statement }];
  return (
    <>
      <div className="dialog-body">
        {context.map(({ author, text }) => (
          <p key={author + text} className="muted">
            {author} had said: {text}
          </p>
        ))}
        <Facts
          of={{
            Member: member?.displayName,
            "As reported": shown.text && <span className="kept-lines">{shown.text}</span>,
            "It now says": shown.textNow && <span className="kept-lines">{shown.textNow}</span>,
            [`In ${area.name}`]:
              record &&
              `${counted(record.posts, "post")}, ${counted(record.cases.length, "other case")}${record.isNew ? "; a new member" : ""}${record.isSuspended ? "; suspended" : ""}`,
            Reports:
              reports.length > 0 &&
              reports.map(({ by, category, text }) => (
                <div key={by.id}>
                  <strong>{capital(category)}</strong>, from {by.displayName}
                  {text && `: ${text}`}
                </div>
              )),
            Decisions:
              rulings.length > 0 &&
              rulings.map(({ by, at, done, statement: why, undone }) => (
                <div key={at + done}>
                  {by.displayName}: {done} {why && `“${why}”`}
                  {undone && " This has been taken back."}
                </div>
              )),
            Appeal: appeal?.text,
            [appeal?.granted ? "Granted" : "Turned down"]: appeal?.statement,
          }}
        />
        {(state === "open" || shown.mayDecideAppeal) && (
          <Area
            label="Statement"
            rows={3}
            value={statement}
            onChange={({ target }) => setStatement(target.value)}
            hint="Why. The member will read it, so do not say who reported them."
          />
        )}
        {state === "open" && shown.maySuspend && (
          <Choice label="A suspension lasts" value={days} onChange={({ target }) => setDays(target.value)}>
            {Object.entries(SUSPENSION_DAYS).map(([value, label]) => (
              <option key={value} value={value}>
                {label}
              </option>
            ))}
          </Choice>
        )}
        {state === "appealed" && !shown.mayDecideAppeal && <Notice>Another host decides this appeal.</Notice>}
        {fault && <Notice tone="danger">{fault}</Notice>}
      </div>
      <div className="dialog-foot">
        {state === "open" && action("Dismiss", () => [{ type: "DismissCase", case: id }])}
        {state === "open" &&
          choicesFor(shown).map(({ label, commands }) =>
            action(label, () => commands({ statement, until: until() }), "danger"),
          )}
        {state === "dismissed" && action("Reopen", () => [{ type: "ReopenCase", case: id }])}
        {shown.mayDecideAppeal && [
          action("Grant, and put everything back", verdict(true)),
          action("Turn down", verdict(false)),
        ]}
        <Button onPress={close}>Close</Button>
      </div>
    </>
  );
}
