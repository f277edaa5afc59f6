import type { DragEvent } from "react";
import type { NodeResource } from "../../client/index.ts";
import { attempt, reaches } from "../kit/index.ts";
import { fileKind, mayHold } from "../nodes/kinds.ts";
import { inWords } from "../nodes/node-list.tsx";
import { type Placing, place } from "./placing.ts";
import { upload } from "./upload.ts";

const NODES = "application/x-sysop-nodes";

/** Where a drop at this point would put things. */
export interface Drop {
  readonly parent: NodeResource;
  readonly mark: "inside" | "before" | "after";
  /** The sibling to go in front of: the first at that place which is not itself being moved. */
  before?(skipped: ReadonlySet<string>): Promise<string | undefined>;
}

type Handlers = Record<"onDragOver" | "onDragLeave" | "onDrop", (event: DragEvent<HTMLElement>) => void>;

let dragged: readonly NodeResource[] = [];

export function startDrag(event: DragEvent, nodes: readonly NodeResource[]): void {
  dragged = nodes;
  event.dataTransfer.effectAllowed = "all";
  event.dataTransfer.setData(NODES, nodes.map(({ id }) => id).join());
  const ghost = Object.assign(document.createElement("div"), {
    className: "ghost",
    textContent: inWords(nodes),
  });
  document.body.append(ghost);
  event.dataTransfer.setDragImage(ghost, -12, -8);
  setTimeout(() => ghost.remove());
  addEventListener("dragend", () => (dragged = []), { once: true });
}

/** Ctrl copies; Alt, or Ctrl with Shift, links. */
function placingOf({ altKey, ctrlKey, metaKey, shiftKey }: DragEvent): Placing {
  if (altKey || (ctrlKey && shiftKey)) return "link";
  return ctrlKey || metaKey ? "copy" : "move";
}

function hasFiles(event: DragEvent): boolean {
  return event.dataTransfer.types.includes("Files");
}

/** Makes an element take dragged nodes and files. `dropAt` is told the kinds that would arrive. */
export function dropZone(dropAt: (event: DragEvent, kinds: readonly string[]) => Drop | undefined): Handlers {
  function allowed(event: DragEvent): Drop | undefined {
    const nodes = event.dataTransfer.types.includes(NODES) ? dragged : [];
    const ofNodes = placingOf(event) === "link" ? nodes.map(() => "link") : nodes.map(({ kind }) => kind);
    const kinds = hasFiles(event) ? [fileKind()?.name ?? ""] : [...new Set(ofNodes)];
    const drop = kinds.length > 0 ? dropAt(event, kinds) : undefined;
    if (!drop || nodes.some(({ id }) => id === drop.parent.id)) return undefined;
    // The level on a link is not the level behind it, so there the server is left to say.
    const mayWrite = Boolean(drop.parent.target) || reaches(drop.parent.level, "sysop");
    return mayWrite && kinds.every((kind) => mayHold(drop.parent, kind)) ? drop : undefined;
  }

  return {
    onDragOver(event) {
      event.stopPropagation();
      event.preventDefault();
      const drop = allowed(event);
      event.dataTransfer.dropEffect = drop ? (hasFiles(event) ? "copy" : placingOf(event)) : "none";
      event.currentTarget.dataset.drop = drop?.mark ?? "";
    },
    onDragLeave: (event) => event.currentTarget.removeAttribute("data-drop"),
    onDrop(event) {
      event.stopPropagation();
      event.preventDefault();
      event.currentTarget.removeAttribute("data-drop");
      const drop = allowed(event);
      if (!drop) return;
      const [how, nodes, files] = [placingOf(event), dragged, [...event.dataTransfer.files]];
      void attempt(async () => {
        const before = await drop.before?.(new Set(how === "move" ? nodes.map(({ id }) => id) : []));
        const destination = { parent: drop.parent, before };
        await (files.length > 0 ? upload(files, destination) : place(how, nodes, destination));
      });
    },
  };
}
