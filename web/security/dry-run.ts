import { type UseQueryResult, useQuery } from "@tanstack/react-query";
import type { Command } from "../../client/index.ts";
import { client, type Outcome } from "../window/client.ts";

/** For a dialog that shows what its change would do. Sending the change with this as `seen` asks no second time. */
export function useDryRun(commands: readonly Command[] | undefined): UseQueryResult<Outcome> {
  return useQuery({
    queryKey: ["dry run", commands],
    queryFn: () => client.change(commands ?? [], { dryRun: true }),
    enabled: commands !== undefined,
    // A dry run can be costly, and the real one checks everything again.
    meta: { still: true },
    gcTime: 0,
  });
}
