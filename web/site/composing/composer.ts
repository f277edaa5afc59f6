import { button, element } from "../element.ts";
import { keepDraft } from "./drafts.ts";
import { completeNames } from "./names.ts";

export function enhanceComposer(form: HTMLFormElement): void {
  const body = form.elements.namedItem("body") as HTMLTextAreaElement;
  keepDraft(form);
  completeNames(body, String(new FormData(form).get("board")));
  acceptPastedFiles(body, form.elements.namedItem("files") as HTMLInputElement);
  if (!form.classList.contains("plain-text")) offerPreview(form, body);
  form.addEventListener("keydown", (event) => {
    if (event.key === "Enter" && (event.ctrlKey || event.metaKey)) form.requestSubmit();
  });
}

/** The server makes it, so it cannot differ from the post, and the browser needs no converter. */
function offerPreview(form: HTMLFormElement, body: HTMLTextAreaElement): void {
  const preview = element("div", {
    className: "prose preview",
    hidden: true,
    dir: "auto",
    role: "region",
    ariaLabel: "Preview",
  });
  let timer: number | undefined;
  async function update(): Promise<void> {
    const source = body.value;
    const response = await fetch("/post/preview", { method: "POST", body: source }).catch(() => undefined);
    const text = await response?.text();
    if (source !== body.value) return;
    if (response?.ok) preview.innerHTML = text ?? "";
    else preview.textContent = "The preview is not available just now.";
  }
  const toggle = button(
    "Preview",
    () => {
      preview.hidden = !preview.hidden;
      toggle.ariaPressed = String(!preview.hidden);
      if (!preview.hidden) void update();
    },
    "plain",
  );
  toggle.ariaPressed = "false";
  body.addEventListener("input", () => {
    clearTimeout(timer);
    if (!preview.hidden) timer = window.setTimeout(update, 300);
  });
  body.parentElement?.after(preview);
  form.querySelector(".buttons > button")?.after(toggle);
}

/** They join the form's own files, so they are sent, refused and kept just as chosen ones are. */
function acceptPastedFiles(body: HTMLTextAreaElement, input: HTMLInputElement): void {
  const list = element("ul", { className: "chosen", ariaLive: "polite" });
  input.after(list);
  function choose(files: readonly File[]): void {
    const transfer = new DataTransfer();
    for (const file of files) transfer.items.add(file);
    input.files = transfer.files;
    list.replaceChildren(
      ...files.map((file) => {
        const remove = button("Remove", () => choose(files.filter((other) => other !== file)));
        remove.ariaLabel = `Remove ${file.name}`;
        return element("li", {}, element("bdi", {}, file.name), " ", remove);
      }),
    );
  }
  function add(event: Event, data: DataTransfer | null): void {
    // A word processor copies text together with a picture of it.
    if (!data?.files.length || (event.type === "paste" && data.types.includes("text/plain"))) return;
    event.preventDefault();
    choose([...(input.files ?? []), ...data.files]);
  }
  input.addEventListener("change", () => choose([...(input.files ?? [])]));
  body.addEventListener("paste", (event) => add(event, event.clipboardData));
  body.addEventListener("drop", (event) => add(event, event.dataTransfer));
}
