import type { PersonResource } from "../../../client/index.ts";
import { element } from "../element.ts";

/** Offers logins after an `@`. The arrow keys choose, Enter or Tab takes one, and Escape closes the list. */
export function completeNames(input: HTMLInputElement | HTMLTextAreaElement, place: string): void {
  const list = element("ul", {
    id: `${input.id}-names`,
    className: "names",
    role: "listbox",
    ariaLabel: "Members",
    hidden: true,
  });
  let logins: string[] = [];
  let chosen = 0;
  input.after(list);
  input.ariaAutoComplete = "list";
  input.setAttribute("aria-controls", list.id);

  const typed = (): string | undefined =>
    /(?:^|[\s(])@([^\s@]{0,40})$/.exec(input.value.slice(0, input.selectionStart ?? 0))?.[1];

  function mark(index: number): void {
    chosen = (index + logins.length) % logins.length;
    for (const [at, option] of [...list.children].entries()) option.ariaSelected = String(at === chosen);
    input.setAttribute("aria-activedescendant", `${list.id}-${chosen}`);
  }

  function close(): void {
    list.hidden = true;
    input.removeAttribute("aria-activedescendant");
  }

  function take(index: number): void {
    const end = input.selectionStart ?? 0;
    input.setRangeText(`${logins[index]} `, end - (typed()?.length ?? 0), end, "end");
    input.dispatchEvent(new Event("input", { bubbles: true }));
  }

  async function offer(): Promise<void> {
    const q = typed();
    if (q === undefined) return close();
    const response = await fetch(`/post/names?${new URLSearchParams({ place, q })}`).catch(() => undefined);
    const people: PersonResource[] = response?.ok ? (await response.json()).items : [];
    if (q !== typed()) return;
    if (people.length === 0) return close();
    logins = people.map(({ login }) => login ?? "");
    list.replaceChildren(
      ...people.map(({ login, displayName }, index) => {
        // Before the field would lose the focus.
        const onmousedown = (event: Event): void => {
          event.preventDefault();
          take(index);
        };
        return element(
          "li",
          { id: `${list.id}-${index}`, role: "option", onmousedown },
          element("bdi", {}, displayName),
          " ",
          element("small", {}, `@${login}`),
        );
      }),
    );
    list.hidden = false;
    mark(0);
  }

  const keys: Readonly<Record<string, () => void>> = {
    ArrowDown: () => mark(chosen + 1),
    ArrowUp: () => mark(chosen - 1),
    Enter: () => take(chosen),
    Tab: () => take(chosen),
    Escape: close,
  };
  const field: HTMLElement = input;
  field.addEventListener("input", offer);
  field.addEventListener("blur", close);
  field.addEventListener("keydown", (event) => {
    const act = list.hidden || event.isComposing ? undefined : keys[event.key];
    if (act) event.preventDefault();
    act?.();
  });
}
