import type { ReactNode } from "react";
import { Button } from "../controls/button.tsx";
import type { Pages } from "../data/queries.ts";
import { Awaiting } from "./states.tsx";

interface Props {
  readonly pages: Pages<unknown>;
  readonly empty: ReactNode;
  readonly children: ReactNode;
}

/** A list in whichever state it is: on its way, failed, empty, or there with perhaps more to come. */
export function Paged({ pages, empty, children }: Props): ReactNode {
  if (pages.isPending || (pages.error && pages.items.length === 0)) return <Awaiting query={pages} />;
  return (
    <>
      {pages.items.length > 0 ? children : !pages.hasMore && empty}
      <ShowMore pages={pages} />
    </>
  );
}

export function ShowMore({
  pages,
  label = "Show more",
}: {
  pages: Pages<unknown>;
  label?: string;
}): ReactNode {
  if (!pages.hasMore) return null;
  return (
    <div className="show-more">
      <Button isPending={pages.isFetching} onPress={pages.error ? () => pages.refetch() : pages.more}>
        {label}
      </Button>
    </div>
  );
}
