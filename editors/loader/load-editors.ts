import { existsSync, readFileSync, realpathSync, statSync } from "node:fs";
import { createRequire } from "node:module";
import { join, resolve } from "node:path";
import { pathToFileURL } from "node:url";
import { resolve as resolveImport } from "import-meta-resolve";
import { sha256Of } from "../../commands/content.ts";
import { CORE_COMMANDS } from "../../commands/core-commands.ts";
import { typeOf } from "../../commands/decision.ts";
import { messageOf } from "../../commands/ports/store-faults.ts";
import { CORE_EVENT_TYPES, NOTICE_TYPES } from "../../domain/events.ts";
import { CORE_VIEWS } from "../../projections/core-views.ts";
import type { Editor } from "../editor.ts";
import { BUILT_IN_EDITORS } from "./built-in.ts";
import { faultInManifest } from "./check-manifest.ts";
import { Editors, type ThirdParty } from "./editors.ts";
import { guarded } from "./guard.ts";

const CORE = {
  commands: CORE_COMMANDS.map(typeOf),
  events: [...CORE_EVENT_TYPES, ...NOTICE_TYPES],
  views: CORE_VIEWS.map(({ name }) => name),
};

/** The built-in editors, and each of these files, folders or packages once. A broken one is reported and skipped. */
export async function loadEditors(
  sources: readonly string[],
  onProblem: (line: string) => void,
): Promise<Editors> {
  const loaded: Editor[] = [...BUILT_IN_EDITORS];
  const thirdParties: ThirdParty[] = [];
  const seen = new Set<string>();

  for (const source of sources) {
    const entry: ThirdParty = { source };
    try {
      const module = moduleOf(source);
      if (seen.has(module)) continue;
      seen.add(module);
      const { default: editor } = (await import(module)) as { default: Editor };
      const fault = faultInManifest(editor, { ...CORE, editors: loaded });
      if (fault) throw new Error(fault);

      const script = editor.view ? readFileSync(editor.view, "utf8") : undefined;
      if (script !== undefined) entry.view = { script, hash: sha256Of(script).slice(0, 20) };
      entry.appId = editor.appId;
      entry.hash = sha256Of(readFileSync(new URL(module)));
      const view = entry.view && `/api/v1/editors/${editor.appId}/view/${entry.view.hash}.js`;
      loaded.push(
        guarded({ ...editor, view }, (thrown) => {
          if (entry.error === undefined) onProblem(`The editor ${source} has thrown: ${messageOf(thrown)}`);
          entry.error = messageOf(thrown);
        }),
      );
    } catch (error) {
      entry.error = messageOf(error).split("\n")[0];
      onProblem(`Skipped the editor ${source}: ${entry.error}`);
    }
    thirdParties.push(entry);
  }
  return new Editors(loaded, thirdParties);
}

/** A package is looked for from the working folder, as it would be by a program there. */
function moduleOf(source: string): string {
  const path = resolve(source);
  if (!existsSync(path)) return resolveImport(source, pathToFileURL(join(process.cwd(), "index.js")).href);
  const manifest = join(path, "package.json");
  const { name, exports } = existsSync(manifest) ? JSON.parse(readFileSync(manifest, "utf8")) : {};
  if (name && exports) return resolveImport(name, pathToFileURL(manifest).href);
  const file = statSync(path).isDirectory() ? createRequire(import.meta.url).resolve(path) : path;
  return pathToFileURL(realpathSync(file)).href;
}
