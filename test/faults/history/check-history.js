/**
 * What is wrong with a history, judged from the clients' own records and the final log.
 *
 * A call is `{ id, start, end, outcome, position?, read? }`. Its outcome is "acknowledged", "refused", or "unknown" if
 * some attempt at it got no answer. `read` is what its client then saw on another process: whether its post was
 * `found`, and whose id was the `latest` in the register. The log is `{ id, position }` for each change.
 */
export function checkHistory(calls, log) {
  const faults = [];
  const positions = new Map(calls.map(({ id }) => [id, []]));
  for (const { id, position } of log) {
    if (positions.has(id)) positions.get(id).push(position);
    else faults.push(`invented: nobody sent the change at ${position}`);
  }

  for (const { id, outcome, position, read } of calls) {
    const found = positions.get(id);
    if (found.length > 1) faults.push(`doubled: ${id} is at ${found}`);
    if (outcome === "refused" && found.length > 0) faults.push(`refused: ${id} is at ${found} all the same`);
    if (outcome === "acknowledged" && !found.includes(position))
      faults.push(`lost: ${id} is not at ${position}`);
    if (read && !(read.found && positions.get(read.latest)?.[0] >= position))
      faults.push(`stale: the client of ${id} read ${JSON.stringify(read)}`);
  }

  const acknowledged = calls
    .filter(({ outcome }) => outcome === "acknowledged")
    .sort((a, b) => a.end - b.end);
  let [ended, furthest] = [0, { position: 0 }];
  for (const { id, start } of calls.toSorted((a, b) => a.start - b.start)) {
    for (; acknowledged[ended]?.end < start; ended += 1) {
      if (acknowledged[ended].position > furthest.position) furthest = acknowledged[ended];
    }
    if (positions.get(id)[0] <= furthest.position)
      faults.push(`reordered: ${id} began after ${furthest.id} ended, but is before it`);
  }
  return faults;
}
