import "./styles/index.css";
import { QueryClientProvider } from "@tanstack/react-query";
import { createRoot } from "react-dom/client";
import { App } from "./frame/app.tsx";
import { queries } from "./window/live.ts";
import { followLinks } from "./window/location.ts";
import { applyTheme } from "./window/preferences.ts";
import { startSession } from "./window/session.ts";

applyTheme();
followLinks();
void startSession();

createRoot(document.getElementById("window") as HTMLElement).render(
  <QueryClientProvider client={queries}>
    <App />
  </QueryClientProvider>,
);
