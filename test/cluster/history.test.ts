import { expect, test } from "vitest";
import { checkHistory } from "../faults/history/check-history.js";
import { recordHistory } from "../faults/history/record-history.js";

const SECONDS = Number(process.env.SYSOP_SOAK_SECONDS ?? 0);
const SEED = Number(process.env.SYSOP_SEED ?? 1);

// Three database servers beside three sites are too much for a machine that runs other tests meanwhile.
test.each(SECONDS > 0 ? ["step-down", "failover"] : ["step-down"])(
  "through kills, pauses, cuts and a %s, the history is the one that the clients were told",
  async (kind) => {
    const failsOver = kind === "failover";
    const { calls, log, findings } = await recordHistory({ seconds: SECONDS / 2, seed: SEED, failsOver });

    expect([checkHistory(calls, log), findings]).toEqual([[], []]);
    const counts = [
      ({ outcome }) => outcome === "acknowledged",
      ({ outcome }) => outcome === "refused",
      ({ read }) => read,
    ].map((is) => calls.filter(is).length);
    if (SECONDS > 0)
      console.log(
        `${calls.length} calls: ${counts[0]} acknowledged, ${counts[1]} refused; ${counts[2]} read back.`,
      );
    for (const count of counts) expect(count).toBeGreaterThan(10);
  },
  (SECONDS + 360) * 1000,
);

test("the checker catches a fault that is planted in the servers", async () => {
  const node = ["--import", new URL("../faults/history/planted-fault.js", import.meta.url).href];

  const { calls, log } = await recordHistory({ seconds: 3, seed: SEED, node, isCalm: true });

  expect(checkHistory(calls, log).join("\n")).toMatch(/^refused:/m);
});

const first = { id: "a", start: 0, end: 1, outcome: "acknowledged", position: 1 };
const second = { id: "b", start: 2, end: 3, outcome: "acknowledged", position: 2 };

test.each([
  ["lost", [first, second], "a"],
  ["doubled", [first, second], "aba"],
  ["invented", [first], "ab"],
  ["refused", [first, { ...second, outcome: "refused" }], "ab"],
  [
    "reordered",
    [
      { ...first, position: 2 },
      { ...second, position: 1 },
    ],
    "ba",
  ],
  ["stale", [first, { ...second, read: { found: true, latest: "a" } }], "ab"],
])("the checker knows a history in which something is %s", (fault, calls, ids) => {
  const log = Array.from(ids, (id, index) => ({ id, position: index + 1 }));

  expect(checkHistory(calls, log)).toEqual([expect.stringMatching(`^${fault}:`)]);
});
