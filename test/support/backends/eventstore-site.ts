import { openDesk } from "../../../cli/wiring/open-desk.ts";
import { foundSite } from "../../../commands/accounts/found-site.ts";
import { COMMAND_LINE } from "../../../domain/accounts.ts";
import { orThrow } from "../../../domain/refusal.ts";
import { openStores } from "../../../stores/open-stores.ts";
import { embeddedStores } from "../backend.ts";
import { atEnd } from "../scratch.ts";
import { EventStoreDouble } from "./eventstore-double.js";

export const STREAM = "sysop-desk";

/** A double with settings, which is stopped when the test file ends. */
export async function startNode(settings) {
  const node = await new EventStoreDouble(settings).start();
  atEnd(() => node.stop());
  return node;
}

/** A founded site in this process, with its log in a double of its own. */
export async function deskOnDouble() {
  const double = await startNode();
  const settings = { ...embeddedStores(), eventstore: double.url };
  const stores = await openStores(settings);
  const desk = await openDesk(stores);
  atEnd(() => desk.close());
  const commands = [{ command: { type: "FoundSite" }, definition: foundSite, facts: "no password" }];
  orThrow(await desk.writer.enqueue({ caller: COMMAND_LINE, commands }));
  const change = async (...commands) =>
    orThrow(await desk.changes.submit({ caller: COMMAND_LINE, commands }));
  return { double, settings, stores, desk, change };
}
