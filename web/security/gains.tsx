import type { ReactNode } from "react";
import type { ChangeResult, GainResource } from "../../client/index.ts";
import { capital, LEVEL_MEANINGS, Notice, Table } from "../kit/index.ts";
import { Who } from "./who.tsx";

export type Gains = Pick<ChangeResult, "gains" | "gainCount">;

/** Who gains access to what, as a dry run has found. */
export function GainsTable({ gains = [], gainCount = 0 }: Gains): ReactNode {
  if (gains.length === 0) return null;
  const isPublished = gains.some(({ group }) => group === "everyone");
  return (
    <>
      <Notice tone="warning">
        {isPublished && (
          <strong>This opens it to anybody who can reach the site, without signing in. </strong>
        )}
        Those below gain access, also to all that has been written there so far.
      </Notice>
      <Table
        label="Who gains access"
        rows={gains}
        keyOf={(_, index) => index}
        columns={{
          Who: (gain) => <Who grant={gain} />,
          Level: ({ level }) => <span title={LEVEL_MEANINGS[level]}>{capital(level)}</span>,
          On: (gain: GainResource) => <bdi title={gain.path ?? undefined}>{subjectOf(gain)}</bdi>,
        }}
      />
      {gainCount > gains.length && (
        <p className="muted">and {(gainCount - gains.length).toLocaleString()} more</p>
      )}
    </>
  );
}

function subjectOf({ name, kind, path }: GainResource): string {
  return name || (path === "/" ? "The whole site" : `A ${kind}`);
}
