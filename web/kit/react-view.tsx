import { QueryClientProvider } from "@tanstack/react-query";
import type { ComponentType } from "react";
import { createRoot } from "react-dom/client";
import type { BrowserView, EventResource, NodeResource, ViewContext } from "../../client/index.ts";
import { createQueries, refresherOf } from "./data/queries.ts";

/**
 * Makes a browser view of a component. Its queries are asked again when its node changes, and after
 * each event that `concerns` it.
 */
export function reactView(
  View: ComponentType<ViewContext>,
  concerns: (event: EventResource, node: NodeResource) => boolean = () => false,
): BrowserView["mount"] {
  return (element, first) => {
    let context = first;
    element.classList.add("fills");
    const root = createRoot(element);
    const queries = createQueries();
    const refresh = refresherOf(queries);
    const following = first.events.subscribe((event) => concerns(event, context.node) && refresh());
    const draw = (): void =>
      root.render(
        <QueryClientProvider client={queries}>
          <View {...context} />
        </QueryClientProvider>,
      );

    draw();
    return {
      update(next) {
        if (next.node !== context.node) refresh();
        context = next;
        draw();
      },
      unmount() {
        following.unsubscribe();
        // React does not let one root end while another is being drawn.
        queueMicrotask(() => {
          root.unmount();
          queries.clear();
        });
      },
    };
  };
}
