import { completeNames } from "../composing/names.ts";
import { element } from "../element.ts";

const RETRY_MS = 700;

/** Lines are sent one after another, each under a key of its own until the server has answered, so each arrives once. */
export function sayInPlace(form: HTMLFormElement, room: string, onSaid: () => void): void {
  const input = form.elements.namedItem("text") as HTMLInputElement;
  const waiting = element("ul", { className: "waiting", ariaLabel: "Not sent yet" });
  const fault = element("p", { className: "fault", role: "alert", hidden: true });
  let queue = Promise.resolve();
  form.before(waiting, fault);
  form.querySelector(".refresh")?.remove();
  completeNames(input, room);
  addEventListener("beforeunload", (event) => waiting.children.length > 0 && event.preventDefault());

  form.addEventListener("submit", (event) => {
    event.preventDefault();
    const text = input.value;
    const item = element("li", { dir: "auto" }, text);
    input.value = "";
    fault.hidden = true;
    waiting.append(item);
    queue = queue.then(async () => {
      const refusal = await send(room, text);
      item.remove();
      if (refusal === undefined) return onSaid();
      input.value = `${text} ${input.value}`.trim();
      Object.assign(fault, { textContent: refusal, hidden: false });
    });
  });
}

/** Gives the reason, if the line is refused. */
async function send(room: string, text: string): Promise<string | undefined> {
  const request = {
    method: "POST",
    headers: { "Idempotency-Key": crypto.getRandomValues(new Uint32Array(4)).join("-") },
    body: JSON.stringify({ commands: [{ type: "Say", room, text }] }),
  };
  for (; ; await new Promise((resolve) => setTimeout(resolve, RETRY_MS))) {
    const response = await fetch("/api/v1/changes", request).catch(() => undefined);
    if (!response || response.status > 500) continue;
    if (response.ok) return undefined;
    if (response.status === 401)
      return "Your sign-in has ended. Sign in again in a new tab, and then say it again.";
    return (await response.json().catch(() => ({}))).detail ?? "The line could not be sent.";
  }
}
