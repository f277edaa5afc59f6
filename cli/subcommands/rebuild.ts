import { Command } from "commander";
import { Unusable } from "../../commands/ports/store-faults.ts";
import { counted } from "../../domain/wording.ts";
import { ENDLESS_PATIENCE_MS } from "../../projections/runner/views.ts";
import { report } from "../terminal/output.ts";
import { withProgress } from "../terminal/progress.ts";
import type { SiteOptions } from "../wiring/options.ts";
import { withSite } from "../wiring/site.ts";

export const rebuild = new Command("rebuild")
  .description("rebuild views from the log, beside the live ones; a server may go on meanwhile")
  .argument("[view]", "one view, such as catalog or search; all by default")
  .action((view: string | undefined, _, command: Command) => {
    const options = command.optsWithGlobals<SiteOptions>();
    return withSite(options, async ({ views, replica }) => {
      if (view !== undefined && !views.names.includes(view)) {
        command.error(`There is no view "${view}". There are: ${views.names.join(", ")}.`);
      }
      const names = view === undefined ? views.names : [view];
      const { position } = replica.head;
      await views.rebuild(names);
      const status = await withProgress((show) =>
        views.rebuilt((all) =>
          show("Rebuilding", Math.min(...all.map(({ rebuilt }) => rebuilt ?? position)), position),
        ),
      );
      const failed = status.find(({ name, state }) => names.includes(name) && state === "failed");
      if (failed) throw new Unusable(`The view "${failed.name}" failed: ${failed.error}`);
      for (const name of names) {
        await views.read(name, { position, patienceMs: ENDLESS_PATIENCE_MS }, async () => undefined);
      }
      const items = views.status().filter(({ name }) => names.includes(name));
      await report(options, { items }, `Rebuilt ${names.join(", ")} from ${counted(position, "event")}.`);
    });
  });
