import { Type } from "typebox";
import { invalid, notFound, orThrow, Refused } from "../../../domain/refusal.ts";
import { locate } from "../../../domain/tree/locate.ts";
import type { HistoryRow } from "../../../projections/history/history-row.ts";
import { TAG } from "../../../projections/history/history-row.ts";
import type { Reading } from "../../../projections/reading/reading.ts";
import { route } from "../../http/route.ts";
import { makeReceipt } from "../../tlog/make-receipt.ts";
import { ChangeReceipt } from "../../tlog/receipt-format.ts";

export const receiptRoutes = [
  route({
    method: "get",
    path: "/receipts",
    summary: "Proof that a change is in the signed log, as a file that `sysop receipt` checks offline.",
    access: "member",
    query: {
      change: Type.Optional(Type.String({ pattern: "^[1-9][0-9]{0,14}$", description: "A change's id." })),
      node: Type.Optional(
        Type.String({ description: "In place of that: the id of a node, for the change that made it." }),
      ),
    },
    result: ChangeReceipt,
    async handle({ desk, reading, query, signedLog, response }) {
      if ((query.change === undefined) === (query.node === undefined))
        throw new Refused(invalid("change", 'Give either "change" or "node".'));
      const change = query.change ?? (await changeThatMade(reading, query.node ?? ""));
      await desk.writer.refresh();
      const { events } = await desk.replica.batchAfter(Number(change) - 1, 1);
      const receipt = await makeReceipt(
        signedLog,
        reading,
        events.filter((logged) => logged.change === change),
      );
      response.attachment(`receipt-${change}.json`);
      return receipt;
    },
  }),
];

async function changeThatMade(reading: Reading, name: string): Promise<string> {
  const { id } = orThrow(locate(reading, name) ?? notFound("change"));
  const [row] = await reading.view("history", (rows) =>
    rows.find<HistoryRow>("events", { words: [{ text: TAG.node(id) }], limit: 1 }),
  );
  return orThrow(row?.logged.change ?? notFound("change"));
}
