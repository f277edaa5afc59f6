import type { ReactNode } from "react";
import type { Pages } from "../workings/queries.ts";
import { Awaiting, ShowMore } from "./states.tsx";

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
