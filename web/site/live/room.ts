import { element } from "../element.ts";
import { fetchPage, listen } from "./listen.ts";
import { sayInPlace } from "./say.ts";

/** The server counts somebody as present for 25 seconds after they last asked. */
const PRESENCE_MS = 10_000;

export function followRoom(chat: HTMLElement): void {
  const room = chat.dataset.live ?? "";
  const list = chat.querySelector("ol") as HTMLOListElement;
  const status = element("p", { className: "bar", role: "status" });
  let last = chat.dataset.last;
  chat.after(status);
  chat.classList.add("live");
  chat.tabIndex = 0;
  chat.scrollTop = chat.scrollHeight;

  async function catchUp(): Promise<void> {
    const page = await fetchPage(
      `${location.pathname}?${new URLSearchParams({ node: room, after: last ?? "0" })}`,
    );
    const fresh = page.querySelector<HTMLElement>("#chat");
    const isAtEnd = chat.scrollHeight - chat.scrollTop - chat.clientHeight < 80;
    list.append(...(fresh?.querySelectorAll("ol > li") ?? []));
    last = fresh?.dataset.last ?? last;
    if (list.children.length > 0) chat.querySelector(".empty")?.remove();
    if (isAtEnd) chat.scrollTop = chat.scrollHeight;
    document.querySelector("#here")?.replaceChildren(...(page.querySelector("#here")?.childNodes ?? []));
    if (fresh?.dataset.more !== undefined) await catchUp();
  }

  const update = listen(room, {
    catchUp,
    matters({ type, data }) {
      if (type === "LineRemoved") document.getElementById(`line-${data.line}`)?.remove();
      return type === "LineSaid";
    },
    onConnection(isConnected) {
      status.textContent = isConnected ? "" : "The connection is lost. Reconnecting…";
    },
  });
  setInterval(update, PRESENCE_MS);

  chat.addEventListener("click", async (event) => {
    const link = (event.target as Element).closest<HTMLAnchorElement>("a.earlier");
    if (!link || link.ariaBusy) return;
    event.preventDefault();
    link.ariaBusy = "true";
    const page = await fetchPage(link.href).finally(() => link.removeAttribute("aria-busy"));
    const fromEnd = chat.scrollHeight - chat.scrollTop;
    list.prepend(...page.querySelectorAll("#chat ol > li"));
    const earlier = page.querySelector("a.earlier")?.getAttribute("href");
    if (earlier) link.href = earlier;
    else link.remove();
    chat.scrollTop = chat.scrollHeight - fromEnd;
  });

  const form = document.querySelector<HTMLFormElement>("form.say");
  if (form)
    sayInPlace(form, room, () => {
      chat.scrollTop = chat.scrollHeight;
      update();
    });
}
