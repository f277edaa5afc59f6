import { Component, type DragEvent, type ReactNode, useEffect, useRef, useState } from "react";
import { ContextMenu } from "../actions/context-menu.tsx";
import { clipboard } from "../actions/placing.ts";
import { useShortcuts } from "../actions/shortcuts.ts";
import { DraftBar } from "../drafts/draft-bar.tsx";
import { TimeBar } from "../history/past/time-bar.tsx";
import { Dialogs, Failure, Loading, Toasts, useStore } from "../kit/index.ts";
import { currentUrl, usePast } from "../window/location.ts";
import { session, startFailure } from "../window/session.ts";
import { AddressBar } from "./address-bar.tsx";
import { ConnectionBar } from "./connection-bar.tsx";
import { MenuBar } from "./menu-bar.tsx";
import { CurrentScreen } from "./screens.tsx";
import { Sidebar } from "./sidebar.tsx";

export function App(): ReactNode {
  const started = useStore(session);
  const failure = useStore(startFailure);
  if (!started) return failure ? <Failure error={failure} /> : <Loading />;
  return <Window key={started.me?.id} />;
}

function Window(): ReactNode {
  const url = useStore(currentUrl);
  const at = usePast();
  const main = useRef<HTMLElement>(null);
  // On a narrow screen the sidebar is a drawer, which going somewhere closes.
  const [drawerAt, setDrawerAt] = useState<URL>();
  const isDrawerOpen = drawerAt === url;
  useShortcuts({ onNodes: url.pathname !== "/trash" });

  useEffect(() => {
    // Opening an item takes it off the screen, and the focus with it.
    if (document.activeElement === document.body) main.current?.focus();
  }, [url.pathname]);
  // Each person who signs in gets a new window, and nothing that the last one copied.
  useEffect(() => () => clipboard.set(undefined), []);

  return (
    // biome-ignore lint/a11y/noStaticElementInteractions: a file dropped beside the mark must not replace the page
    <div className="window" onDragOver={refuseFiles} onDrop={refuseFiles}>
      <header>
        <MenuBar />
        <AddressBar
          onDrawer={() => setDrawerAt(isDrawerOpen ? undefined : url)}
          isDrawerOpen={isDrawerOpen}
        />
        <ConnectionBar /> <DraftBar />
      </header>
      <div className="panes" data-drawer={isDrawerOpen || undefined}>
        <Sidebar />
        <button
          type="button"
          className="scrim"
          aria-label="Close the sidebar"
          onClick={() => setDrawerAt(undefined)}
        />
        <main ref={main} tabIndex={-1}>
          {at !== undefined && <TimeBar at={at} />}
          <Boundary key={url.pathname}>
            <CurrentScreen />
          </Boundary>
        </main>
      </div>
      <ContextMenu />
      <Dialogs />
      <Toasts />
    </div>
  );
}

function refuseFiles(event: DragEvent): void {
  if (!event.dataTransfer.types.includes("Files") || event.target instanceof HTMLInputElement) return;
  event.preventDefault();
  event.dataTransfer.dropEffect = "none";
}

/** A screen that throws leaves the rest of the window working. */
class Boundary extends Component<{ children: ReactNode }, { error?: unknown }> {
  override state: { error?: unknown } = {};

  static getDerivedStateFromError(error: unknown): { error: unknown } {
    return { error };
  }

  override componentDidCatch(error: unknown): void {
    reportError(error);
  }

  override render(): ReactNode {
    const { error } = this.state;
    return error ? <Failure error={error} retry={() => location.reload()} /> : this.props.children;
  }
}
