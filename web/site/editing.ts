// The toolbar of the public site. Pages load it for those who may have something to do there, and are whole without it.
import {
  type ActionDescription,
  Client,
  type Command,
  type EditorCommand,
  type EditorDescription,
  editorCommand,
} from "../../client/index.ts";
import { Draft, editableFields, type Field } from "./draft.ts";
import { button, element } from "./element.ts";
import { Fields } from "./fields.ts";
import { showThreadMarks } from "./thread-marks.ts";
import { Toolbar } from "./toolbar.ts";

/** These need a second place or a window of their own, so they lead to the node in the web editor. */
const IN_THE_EDITOR: Readonly<Record<string, string>> = {
  move: "Move",
  history: "History",
  delegate: "Delegate",
  properties: "Properties",
};

const client = new Client();

class Editing {
  readonly #article: HTMLElement;
  readonly #id: string;
  readonly #editor: EditorDescription;
  #toolbar: Toolbar | undefined;

  constructor(article: HTMLElement, id: string, editor: EditorDescription) {
    this.#article = article;
    this.#id = id;
    this.#editor = editor;
  }

  /** Everybody may look at properties, so that alone does not call for a toolbar. */
  showActions(): HTMLElement | undefined {
    const { actions, newMenu } = this.#editor;
    const fields = editableFields(this.#editor);
    const controls = [
      ...(fields.length > 0
        ? [button("Edit", () => this.#attempt(() => this.#edit(fields)), "primary")]
        : []),
      ...(newMenu.length > 0 ? [this.#inTheEditor("new", "New")] : []),
      ...actions.flatMap((action) => this.#controlFor(action) ?? []),
    ];
    if (controls.length < 2) return undefined;
    this.#toolbar ??= new Toolbar();
    this.#toolbar.show(...controls);
    return controls[0];
  }

  #controlFor({ name, label, command }: ActionDescription): HTMLElement | undefined {
    const node = this.#id;
    if (command) return button(label, () => this.#send(editorCommand(command)));
    if (name === "lock") return button(label, () => this.#send({ type: "LockNode", node }));
    if (name === "unlock") return button(label, () => this.#send({ type: "UnlockNode", node }));
    if (name === "delete") return button(label, () => this.#askToDelete());
    if (name === "edit" && this.#editor.kind?.body === "file") return this.#inTheEditor(name, "Upload");
    const there = IN_THE_EDITOR[name];
    return there === undefined ? undefined : this.#inTheEditor(name, there);
  }

  #inTheEditor(action: string, label: string): HTMLElement {
    return element("a", { href: `/n/${this.#id}?do=${action}`, title: "Opens the web editor" }, label);
  }

  #send(command: Command | EditorCommand): void {
    this.#attempt(async () => {
      await client.change(command);
      location.reload();
    });
  }

  #askToDelete(): void {
    const remove = async (): Promise<void> => {
      const { parent } = await client.node(this.#id);
      await client.change({ type: "DeleteNode", node: this.#id });
      goTo(parent);
    };
    const cancel = button("Cancel", () => this.showActions()?.focus());
    this.#toolbar?.show(
      button("Move to the trash", () => this.#attempt(remove), "primary"),
      cancel,
    );
    this.#toolbar?.say("Delete this, and everything under it? A sysop can restore it from the trash.");
    cancel.focus();
  }

  async #edit(wanted: readonly Field[]): Promise<void> {
    const draft = await Draft.open(client, this.#id, wanted);
    const fields = new Fields(this.#article, draft.base);
    const editing = new AbortController();

    const save = async (): Promise<void> => {
      const theirs = await draft.save(fields.changed());
      if (theirs) {
        fields.showTheirs(theirs);
        this.#toolbar?.say(
          "Somebody else has changed this meanwhile. Compare, then save again to replace their version.",
        );
      } else {
        editing.abort();
        goTo(this.#id);
      }
    };
    const cancel = (): void => {
      editing.abort();
      fields.close();
      this.showActions()?.focus();
    };
    const guardTyping = (event: Event): void => {
      if (Object.keys(fields.changed()).length > 0) event.preventDefault();
    };
    const saveByKey = (event: KeyboardEvent): void => {
      if (event.key === "Enter" && (event.ctrlKey || event.metaKey)) this.#attempt(save);
    };
    addEventListener("beforeunload", guardTyping, { signal: editing.signal });
    addEventListener("keydown", saveByKey, { signal: editing.signal });
    this.#toolbar?.show(
      button("Save", () => this.#attempt(save), "primary"),
      button("Cancel", cancel),
    );
  }

  #attempt(work: () => Promise<void>): void {
    void this.#toolbar?.attempt(work);
  }
}

/** By id, since a rename has just changed the address. */
function goTo(id: string | null): void {
  location.replace(id ? `/site/?node=${id}` : "/site/");
}

const article = document.querySelector<HTMLElement>("article[data-node]");
const id = article?.dataset.node;
const thread = document.querySelector<HTMLElement>("[data-thread]")?.dataset.thread;
if (article && id) new Editing(article, id, await client.editor(id)).showActions();
else if (thread) await showThreadMarks(client, thread);
