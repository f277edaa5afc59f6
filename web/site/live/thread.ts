import { element } from "../element.ts";
import { fetchPage, listen } from "./listen.ts";

/** Keeps the posts of the shown page as the server has them. One that has not changed is left alone, with its focus. */
export function followThread(posts: HTMLElement): void {
  const { live = "", thread, source = "" } = posts.dataset;
  const list = posts.querySelector("ol") as HTMLOListElement;
  const status = element("p", { className: "unseen", role: "status" });
  posts.after(status);

  async function catchUp(): Promise<void> {
    const fresh = (await fetchPage(source)).querySelector("#posts");
    const items = [...(fresh?.querySelectorAll<HTMLElement>(":scope > ol > li") ?? [])];
    for (const old of [...list.children]) if (!items.some(({ id }) => id === old.id)) old.remove();
    let previous: HTMLElement | undefined;
    for (const item of items) {
      const old = document.getElementById(item.id);
      const isSame = old?.dataset.version === item.dataset.version;
      if (!old) status.textContent = `A new post by ${item.querySelector("[property=author]")?.textContent}`;
      if (!isSame) old?.remove();
      if (!isSame) list.insertBefore(item, previous ? previous.nextSibling : list.firstChild);
      previous = (isSame && old) || item;
    }
    const [oldPager, pager] = [posts, fresh].map((part) => part?.querySelector(":scope > nav"));
    if (oldPager?.innerHTML === pager?.innerHTML) return;
    oldPager?.remove();
    if (pager) posts.append(pager);
  }

  listen(live, {
    catchUp,
    matters: ({ type, subject, data }) =>
      type === "NodeCreated"
        ? (data.properties as { thread?: string }).thread === thread
        : "others" in data || document.getElementById(`post-${subject}`) !== null || type === "NodeRestored",
  });
}
