import type { Field, Values } from "./draft.ts";
import { element } from "./element.ts";

const LABELS: Readonly<Record<Field, string>> = {
  name: "Title",
  siteName: "Title",
  description: "Description",
  body: "Text",
};

interface OpenField {
  readonly field: Field;
  readonly input: HTMLInputElement | HTMLTextAreaElement;
  /** As the input holds it, which may have other line ends than the stored text. */
  readonly initial: string;
  readonly box: HTMLElement;
  readonly note: HTMLElement;
  readonly replaced: HTMLElement | null;
}

/** Inputs that stand where the page showed the title, the description and the text. */
export class Fields {
  readonly #open: readonly OpenField[];

  constructor(article: HTMLElement, values: Values) {
    this.#open = Object.entries(values).map(([field, value]) => openField(article, field as Field, value));
    this.#open[0]?.input.focus();
  }

  changed(): Values {
    const changed = this.#open.filter(({ input, initial }) => input.value !== initial);
    return Object.fromEntries(changed.map(({ field, input }) => [field, input.value]));
  }

  /** Shows somebody else's values under the reader's own, which stay as typed. */
  showTheirs(theirs: Values): void {
    for (const { field, note } of this.#open) {
      const text = theirs[field];
      note.hidden = text === undefined;
      note.replaceChildren(
        element("b", {}, "Their version"),
        element("div", { className: "plain" }, text || "(empty)"),
      );
    }
    this.#open.find(({ note }) => !note.hidden)?.note.scrollIntoView({ block: "center" });
  }

  close(): void {
    for (const { box, replaced } of this.#open) {
      box.remove();
      if (replaced) replaced.hidden = false;
    }
  }
}

function openField(article: HTMLElement, field: Field, value: string): OpenField {
  const isTitle = field === "name" || field === "siteName";
  const input = element(isTitle ? "input" : "textarea", { value, id: `edit-${field}`, dir: "auto" });
  const label = element("label", { htmlFor: input.id }, LABELS[field]);
  const note = element("div", { className: "notice", hidden: true });
  const box = element(
    "div",
    { className: `field ${isTitle ? "for-title" : `for-${field}`}` },
    label,
    input,
    note,
  );

  const header = article.querySelector(":scope > header");
  const replaced = shownAs(article, isTitle ? "name" : field === "body" ? "text" : field);
  if (replaced) {
    replaced.before(box);
    replaced.hidden = true;
  } else if (field === "body") header?.after(box);
  else header?.append(box);
  return { field, input, initial: input.value, box, note, replaced };
}

/** The page's RDFa says where a property shows, and which ones are those of other nodes within it. */
function shownAs(article: HTMLElement, property: string): HTMLElement | null {
  const all = Array.from(article.querySelectorAll<HTMLElement>(`[property="${property}"]`));
  return all.find((shown) => shown.parentElement?.closest("[typeof]") === article) ?? null;
}
