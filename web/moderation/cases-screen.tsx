import { Shield, X } from "lucide-react";
import type { ReactNode } from "react";
import { useState } from "react";
import type { CaseResource, PersonResource, ProposalResource } from "../../client/index.ts";
import { Screen } from "../frame/screen.tsx";
import {
  Button,
  capital,
  Empty,
  Paged,
  Segments,
  ShowMore,
  showDialog,
  Table,
  usePages,
  When,
} from "../kit/index.ts";
import { client } from "../window/client.ts";
import { CaseDialog } from "./case-dialog.tsx";

const LISTS = { waiting: "Waiting", all: "All cases" };

export default function CasesScreen(): ReactNode {
  const [list, setList] = useState<keyof typeof LISTS>("waiting");
  const [by, setBy] = useState<PersonResource>();
  const filter = list === "all" ? { state: "all", by: by?.id } : {};
  const cases = usePages(["cases", filter], client.list<CaseResource>("/cases", filter), { limit: 50 });
  const held = usePages(
    ["held"],
    client.list<ProposalResource>("/proposals", { state: "open", held: true, own: false }),
    { limit: 25 },
  );
  const hostsOf = ({ rulings }: CaseResource): ReactNode =>
    [...new Map(rulings.filter(({ undone }) => !undone).map(({ by }) => [by.id, by])).values()].map(
      (host) => (
        <Button
          key={host.id}
          look="quiet"
          onPress={() => {
            setBy(host);
            setList("all");
          }}
        >
          {host.displayName}
        </Button>
      ),
    );
  return (
    <Screen
      title="Cases"
      icon={<Shield />}
      about="Reports, appeals and held posts in the areas that you host."
    >
      <div className="row wrap">
        <Segments label="Show" options={LISTS} value={list} onChange={(one: typeof list) => setList(one)} />
        {by && list === "all" && (
          <Button icon={X} onPress={() => setBy(undefined)}>
            Decided by {by.displayName}
          </Button>
        )}
      </div>
      <Paged
        pages={cases}
        empty={
          <Empty icon={Shield} title={list === "waiting" ? "No case is waiting" : "There are no cases"}>
            Members report from the site.
          </Empty>
        }
      >
        <Table
          label="Cases"
          rows={cases.items}
          keyOf={({ id }) => id}
          columns={{
            About: ({ id, title }) => (
              <Button look="quiet" onPress={() => showDialog(<CaseDialog id={id} />)}>
                {title}
              </Button>
            ),
            Member: ({ member }) => member?.displayName,
            Reports: ({ reports }) => reports.length,
            State: ({ state }) => capital(state),
            "Decided by": hostsOf,
            Opened: ({ openedAt }) => <When at={openedAt} />,
          }}
        />
      </Paged>
      {list === "waiting" && held.items.length > 0 && (
        <>
          <h2>Held posts</h2>
          <Table
            label="Held posts"
            rows={held.items}
            keyOf={({ id }) => id}
            columns={{
              Post: ({ id, title }) => <a href={`/drafts/${id}`}>{title}</a>,
              Member: ({ author }) => author.displayName,
              Written: ({ updatedAt }) => <When at={updatedAt} />,
            }}
          />
          <ShowMore pages={held} />
        </>
      )}
    </Screen>
  );
}
