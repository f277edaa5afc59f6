import { SysopError } from "../../client/index.ts";
import { element } from "./element.ts";

/** The bar at the foot of the window, with a line for what went wrong. */
export class Toolbar {
  readonly #controls = element("div", { className: "controls" });
  readonly #message = element("p", { role: "alert" });
  #isBusy = false;

  constructor() {
    document.body.append(
      element("section", { className: "toolbar", ariaLabel: "Editing" }, this.#message, this.#controls),
    );
  }

  show(...controls: HTMLElement[]): void {
    this.say("");
    this.#controls.replaceChildren(...controls);
  }

  say(...message: (Node | string)[]): void {
    this.#message.replaceChildren(...message.filter((part) => part !== ""));
  }

  /** Does one thing at a time, so a double click sends one change. */
  async attempt(work: () => Promise<void>): Promise<void> {
    if (this.#isBusy) return;
    this.#isBusy = true;
    this.#controls.ariaBusy = "true";
    try {
      await work();
    } catch (error) {
      this.say(...explained(error));
    } finally {
      this.#isBusy = false;
      this.#controls.ariaBusy = null;
    }
  }
}

function explained(error: unknown): (Node | string)[] {
  if (!(error instanceof SysopError)) return ["The server cannot be reached. Try again shortly."];
  if (error.code !== "unauthenticated") return [error.message];
  const signIn = element("a", { href: "/sign-in", target: "_blank" }, "Sign in again in another tab");
  return ["Your sign-in has ended. ", signIn, ", then try again here."];
}
