// What somebody is writing, kept in their browser until the site has taken it.

const SENT = "sysop-sent-draft";
const PREFIX = "sysop-draft ";

type Text = HTMLInputElement | HTMLTextAreaElement;

export function keepDraft(form: HTMLFormElement): void {
  const value = (name: string): string => String(new FormData(form).get(name) ?? "");
  const member = document.querySelector<HTMLElement>("[data-member]")?.dataset.member;
  const key = `${PREFIX}${member} ${value("post") ? `edit ${value("post")} ${value("basis")}` : value("replyTo") || value("board")}`;
  const fields = [...form.querySelectorAll<Text>("[name=subject], [name=body]")];
  const isRefused = form.querySelector("[role=alert]") !== null;
  attempt(() => {
    if (isRefused) sessionStorage.removeItem(SENT);
    else forgetSentDraft();
    const kept: Record<string, string> = isRefused ? {} : JSON.parse(localStorage.getItem(key) ?? "{}");
    for (const field of fields) {
      const text = kept[field.name];
      // A quotation that has just been asked for goes under what was written before.
      const isQuoting = !value("post") && field.value !== "" && !text?.includes(field.value.trim());
      if (text) field.value = isQuoting && field.name === "body" ? `${text}\n\n${field.value}` : text;
    }
  });
  form.addEventListener("input", () =>
    attempt(() =>
      localStorage.setItem(
        key,
        JSON.stringify(Object.fromEntries(fields.map(({ name, value }) => [name, value]))),
      ),
    ),
  );
  form.addEventListener("submit", () => attempt(() => sessionStorage.setItem(SENT, key)));
}

/** A form that was taken ends in a redirect. One that never arrived does not, and keeps its draft. */
export function forgetSentDraft(): void {
  attempt(() => {
    const key = sessionStorage.getItem(SENT);
    const [arrival] = performance.getEntriesByType("navigation") as PerformanceNavigationTiming[];
    if (key && arrival?.redirectCount) localStorage.removeItem(key);
    sessionStorage.removeItem(SENT);
  });
}

/** Nothing that one person typed is left for the next. */
export function forgetAllDrafts(): void {
  attempt(() => {
    for (const key of Object.keys(localStorage)) if (key.startsWith(PREFIX)) localStorage.removeItem(key);
  });
}

/** A browser may refuse its storage, and writing must work all the same. */
function attempt(work: () => void): void {
  try {
    work();
  } catch (error) {
    console.warn("The draft cannot be kept.", error);
  }
}
