import { holds, maySee } from "../../domain/rights/access.ts";
import { isNamedBySubject } from "../../domain/tree/capabilities.ts";
import { followSteps, opened } from "../../domain/tree/locate.ts";
import type { Node } from "../../domain/tree/node.ts";
import { parsePath } from "../../domain/tree/paths.ts";
import { childrenOf } from "../../domain/tree/walk.ts";
import type { Reading } from "./reading.ts";

const AT_ONCE = 1000;

/**
 * Follows a path that ends in a message's subject, such as `/Board/Hello[2]`. The path that a
 * message is given ends in its id instead, so that no address holds words that may be erased.
 */
export async function locateBySubject(reading: Reading, path: string): Promise<Node | undefined> {
  const steps = parsePath(path);
  const last = steps.pop();
  const above = followSteps(reading, steps);
  const parent = above && opened(reading, above);
  if (!last || "id" in last || !parent || !holds(reading, "observer", parent)) return undefined;

  const posts = childrenOf(reading.site, parent.id).filter(
    (node) => isNamedBySubject(node) && maySee(reading, node),
  );
  const matches: Node[] = [];
  for (let start = 0; start < posts.length && matches.length < last.index; start += AT_ONCE) {
    const run = posts.slice(start, start + AT_ONCE);
    const subjects = await reading.vault.texts(run.flatMap(({ content }) => content?.subject?.id ?? []));
    matches.push(
      ...run.filter(
        ({ content }) => subjects.get(content?.subject?.id ?? "")?.normalize("NFC") === last.name,
      ),
    );
  }
  return matches[last.index - 1];
}
