import type { Command, GainResource } from "../../client/index.ts";
import { FormDialog, showDialog } from "../kit/index.ts";
import { type Gains, GainsTable } from "./gains.tsx";

/** The commands that are worth a dry run. A new one that can move, guard or bring back nodes belongs here. */
const MAY_WIDEN: ReadonlySet<string> = new Set([
  "Delegate",
  "Grant",
  "SetToken",
  "AddMember",
  "MoveNode",
  "CopyNode",
  "RestoreNode",
  "MoveThread",
  "RestoreThread",
  "SplitThread",
  "MergeThreads",
  "Undo",
] satisfies Command["type"][]);

export function mayWiden({ type }: { readonly type: string }): boolean {
  return MAY_WIDEN.has(type);
}

/** Resolves if the change may go ahead: it lets in nobody whom the person has not `seen`, or they agree. */
export async function askAboutGains(found: Gains, seen: Gains = {}): Promise<void> {
  const known = new Set(seen.gains?.map(keyOf));
  const isKnown = (found.gains ?? []).every((gain) => known.has(keyOf(gain)));
  if (isKnown && (found.gainCount ?? 0) <= (seen.gainCount ?? 0)) return;

  let isAgreed = false;
  await showDialog(
    <FormDialog
      title="Let more people in?"
      action="Let them in"
      size="large"
      danger
      onSubmit={async () => {
        isAgreed = true;
      }}
    >
      <GainsTable {...found} />
    </FormDialog>,
  );
  if (!isAgreed) throw new DOMException("Nothing was changed.", "AbortError");
}

function keyOf({ node, account, group, level }: GainResource): string {
  return [node, account?.id, group, level].join(" ");
}
