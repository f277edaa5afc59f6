import { Search, SearchX } from "lucide-react";
import type { ReactNode } from "react";
import type { HitResource } from "../../client/index.ts";
import { ANYWHERE } from "../explorer/found.tsx";
import { NodeToolbar } from "../explorer/toolbar.tsx";
import { Screen } from "../frame/screen.tsx";
import { Empty, Notice, PageBody, Paged, Segments, usePages } from "../kit/index.ts";
import { FOUND_COLUMNS } from "../listing/columns.tsx";
import { Listing } from "../listing/listing.tsx";
import { useListedRows } from "../listing/rows.ts";
import { nameOf } from "../nodes/kinds.ts";
import { useNode } from "../nodes/queries.ts";
import { client } from "../window/client.ts";
import { setParams, useParam } from "../window/location.ts";
import { Hits } from "./hits.tsx";
import { SearchFilters, useFilters } from "./search-filters.tsx";

type Options = Parameters<typeof client.search>[1];

const NOTHING = (
  <Empty icon={SearchX} title="Nothing was found">
    Try fewer words, or fewer filters. Put a phrase in quotes, and leave a word out with a minus.
  </Empty>
);

export function SearchScreen(): ReactNode {
  const q = useParam("q") ?? "";
  const from = useNode(useParam("from")).data;
  const under = useParam("only") ? from?.id : undefined;
  const isList = useParam("as") === "list";
  const options = { ...useFilters(), under };
  const Results = isList ? AsList : WithExcerpts;
  return (
    <Screen title={`Search for “${q}”`} icon={<Search />} fills>
      <NodeToolbar isListing>
        {from && from.path !== "/" && (
          <Segments
            label="Where"
            options={{ all: "Everywhere", here: `In ${nameOf(from)}` }}
            value={under ? "here" : "all"}
            onChange={(where) => setParams({ only: where === "here" ? 1 : undefined })}
          />
        )}
        <Segments
          label="Show as"
          options={{ excerpts: "Excerpts", list: "List" }}
          value={isList ? "list" : "excerpts"}
          onChange={(as) => setParams({ as: as === "list" ? as : undefined })}
        />
      </NodeToolbar>
      <SearchFilters />
      <Results key={JSON.stringify([q, options])} q={q} options={options} />
    </Screen>
  );
}

function WithExcerpts({ q, options }: { q: string; options: Options }): ReactNode {
  const hits = usePages<HitResource>(["search", "hits", q, options], client.search(q, options), {
    limit: 30,
  });
  return (
    <PageBody>
      <Paged pages={hits} empty={NOTHING}>
        {hits.firstPage && "partial" in hits.firstPage && (
          <Notice>Nothing has all of these words. Here is what comes nearest.</Notice>
        )}
        <Hits hits={hits.items} />
      </Paged>
    </PageBody>
  );
}

/** Here they can be selected and dragged, as in their own folders. */
function AsList({ q, options }: { q: string; options: Options }): ReactNode {
  const rows = useListedRows(["search", q, options], client.search(q, options));
  return <Listing label="Search results" rows={rows} columns={FOUND_COLUMNS} empty={NOTHING} {...ANYWHERE} />;
}
