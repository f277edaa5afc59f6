import { FilePen, Plus } from "lucide-react";
import type { ReactNode } from "react";
import { useState } from "react";
import type { ProposalResource } from "../../client/index.ts";
import { stateInWords } from "../../domain/proposals/wording.ts";
import { Screen } from "../frame/screen.tsx";
import { attempt, Button, Empty, Paged, Segments, Table, usePages, When } from "../kit/index.ts";
import { client } from "../window/client.ts";
import { go } from "../window/location.ts";
import { ProposalScreen } from "./proposal-screen.tsx";
import { startDraft } from "./queries.ts";

const LISTS = { review: "To review", own: "Mine", all: "All" };
const FILTERS = { review: { own: false, state: "open" }, own: { own: true, state: "open" }, all: {} };

export default function DraftsScreen({ id }: { id?: string }): ReactNode {
  return id ? <ProposalScreen id={id} /> : <Inbox />;
}

function Inbox(): ReactNode {
  const [list, setList] = useState<keyof typeof LISTS>("review");
  const pages = usePages(
    ["proposals", list],
    client.list<ProposalResource>("/proposals", { ...FILTERS[list], held: false }),
    { limit: 25 },
  );
  return (
    <Screen
      title="Drafts"
      icon={<FilePen />}
      about="Sets of edits that are reviewed as one and published as one."
    >
      <div className="row wrap">
        <Segments label="Show" options={LISTS} value={list} onChange={(one: typeof list) => setList(one)} />
        <span className="grow" />
        <Button
          look="primary"
          icon={Plus}
          onPress={() =>
            attempt(async () => {
              await startDraft();
              go("/");
            })
          }
        >
          Start a draft
        </Button>
      </div>
      <Paged
        pages={pages}
        empty={
          <Empty
            icon={FilePen}
            title={list === "review" ? "Nothing waits for your review" : "There are no drafts"}
          >
            A draft lets you prepare changes without the site showing them.
          </Empty>
        }
      >
        <Table
          label="Drafts"
          rows={pages.items}
          keyOf={({ id }) => id}
          columns={{
            Title: ({ id, title }) => <a href={`/drafts/${id}`}>{title}</a>,
            Author: ({ author }) => author.displayName,
            Edits: ({ commands }) => commands.length,
            State: stateInWords,
            Changed: ({ updatedAt }) => <When at={updatedAt} />,
          }}
        />
      </Paged>
    </Screen>
  );
}
