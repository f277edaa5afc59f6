import { useQuery } from "@tanstack/react-query";
import { type ReactNode, useEffect, useMemo, useRef, useState } from "react";
import type {
  BrowserView,
  EditorDescription,
  MountedView,
  NodeResource,
  ViewContext,
} from "../../client/index.ts";
import { useOpenDraft } from "../drafts/queries.ts";
import { Awaiting, Failure } from "../kit/index.ts";
import { editorQuery } from "../nodes/queries.ts";
import { client } from "../window/client.ts";
import { events } from "../window/live.ts";
import { openNode, usePast } from "../window/location.ts";
import { useMe } from "../window/session.ts";

const BUNDLED = import.meta.glob<BrowserView>("../services/*/index.tsx");
const feed = events.asObservable();

/** Nothing may be done to the past, and the node may be gone by now. */
const IN_THE_PAST: EditorDescription = {
  appId: 0,
  service: null,
  kind: null,
  newMenu: [],
  actions: [],
  pages: [],
};

async function load(address: string): Promise<Pick<BrowserView, "mount">> {
  const [, name] = /^bundled:(.+)$/.exec(address) ?? [];
  const loading = name ? BUNDLED[`../services/${name}/index.tsx`]?.() : import(/* @vite-ignore */ address);
  const view = await loading?.catch((cause: unknown) => {
    throw new Error("Its editor's view could not be loaded. Reload the page to try again.", { cause });
  });
  if (typeof view?.mount !== "function") throw new Error("Its editor's view has no function named mount.");
  return { mount: view.mount };
}

/** Starts an editor's view, loading its code the first time. */
export function ViewHost({ address, node }: { address: string; node: NodeResource }): ReactNode {
  const at = usePast();
  const me = useMe();
  const view = useQuery({ queryKey: ["view", address], queryFn: () => load(address), meta: { still: true } });
  const described = useQuery({ ...editorQuery(node.id), enabled: at === undefined });
  const editor = at === undefined ? described.data : IN_THE_PAST;
  // A draft has no events, so each of its revisions reaches the view as a change of its node.
  const draft = useOpenDraft();
  const revision = draft && `${draft.id} ${draft.revision}`;
  const shown = useMemo(() => (revision ? { ...node } : node), [node, revision]);
  const context = useMemo(
    () => editor && { client, node: shown, editor, me, at, events: feed, open: openNode },
    [shown, editor, me, at],
  );
  if (!view.data) return <Awaiting query={view} />;
  return context ? <Mounted view={view.data} context={context} /> : <Awaiting query={described} />;
}

function Mounted({ view, context }: { view: BrowserView; context: ViewContext }): ReactNode {
  const host = useRef<HTMLDivElement>(null);
  const running = useRef<{ element: HTMLElement; mounted?: MountedView }>(undefined);
  const [failure, setFailure] = useState<unknown>();

  // A view that throws takes only itself down, never the window.
  useEffect(() => {
    try {
      if (running.current?.mounted?.update) return running.current.mounted.update(context);
      stop(running.current);
      const element = Object.assign(document.createElement("div"), { className: "view" });
      host.current?.append(element);
      running.current = { element };
      running.current.mounted = view.mount(element, context);
    } catch (error) {
      setFailure(error);
    }
  }, [view, context]);
  useEffect(() => () => stop(running.current), []);

  return failure ? <Failure error={failure} /> : <div ref={host} className="view-host" />;
}

function stop(running: { element: HTMLElement; mounted?: MountedView } | undefined): void {
  running?.element.remove();
  try {
    running?.mounted?.unmount?.();
  } catch (error) {
    reportError(error);
  }
}
