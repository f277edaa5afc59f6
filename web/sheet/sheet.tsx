import { useQuery } from "@tanstack/react-query";
import { type ReactNode, useState } from "react";
import { Tab, TabList, TabPanel, Tabs } from "react-aria-components";
import type { EditorDescription, NodeResource } from "../../client/index.ts";
import { HistoryTab } from "../history/history-tab.tsx";
import {
  Button,
  Dialog,
  DiscardDialog,
  Field,
  FormFault,
  fieldOf,
  messageOf,
  Notice,
  offers,
  showDialog,
  useClose,
} from "../kit/index.ts";
import { nameOf } from "../nodes/kinds.ts";
import { NodeIcon } from "../nodes/node-icon.tsx";
import { editorQuery, useNode } from "../nodes/queries.ts";
import { SecurityTab } from "../security/security-tab.tsx";
import { client } from "../window/client.ts";
import { clashesOf } from "./clashes.tsx";
import { useDraft } from "./draft.ts";
import { NodeFacts } from "./node-facts.tsx";
import { PageFields } from "./page-fields.tsx";
import { slotsOf } from "./values.ts";

const NO_PAGE = {
  id: "general",
  title: "General",
  schema: { type: "object" as const, properties: {}, required: [] },
};

export async function openSheet(id: string, tab?: string): Promise<void> {
  const [node, editor] = await Promise.all([client.node(id), client.editor(id)]);
  return showDialog(<Sheet opened={node} described={editor} firstTab={tab} />);
}

interface Props {
  readonly opened: NodeResource;
  readonly described: EditorDescription;
  readonly firstTab?: string;
}

function Sheet({ opened, described, firstTab }: Props): ReactNode {
  const close = useClose();
  const node = useNode(opened.id).data ?? opened;
  const editor = useQuery(editorQuery(opened.id)).data ?? described;
  const pages = editor.pages.length > 0 ? editor.pages : [NO_PAGE];
  const draft = useDraft(opened, pages);
  const [tab, setTab] = useState(firstTab ?? `page:${pages[0]?.id}`);
  const [fault, setFault] = useState<{ field?: string; message: string } | null>(null);
  const [isSaving, setSaving] = useState(false);
  const mayEdit = offers(editor, "rename") || pages.flatMap(slotsOf).some(({ schema }) => !schema.readOnly);

  async function apply(then?: () => void): Promise<void> {
    if (isSaving) return;
    setSaving(true);
    setFault(null);
    try {
      await draft.save();
      then?.();
    } catch (error) {
      const field = fieldOf(error);
      const holder = pages.find((page) => slotsOf(page).some(({ name }) => `properties.${name}` === field));
      const page = field === "name" ? pages[0] : holder;
      if (page) setTab(`page:${page.id}`);
      setFault({ field: page && field, message: messageOf(error) });
    } finally {
      setSaving(false);
    }
  }

  function onDismiss(): void {
    if (draft.isDirty) void showDialog(<DiscardDialog onDiscard={close} />);
    else close();
  }

  const clashes = clashesOf(draft, pages.flatMap(slotsOf), () => setFault(null));
  return (
    <Dialog
      title={`${nameOf(node)} properties`}
      icon={<NodeIcon node={node} />}
      size="sheet"
      onDismiss={onDismiss}
    >
      <Tabs className="tabs" selectedKey={tab} onSelectionChange={(key) => setTab(String(key))}>
        <TabList aria-label="Property pages">
          {pages.map(({ id, title }) => (
            <Tab key={id} id={`page:${id}`}>
              {title}
            </Tab>
          ))}
          <Tab id="security">Security</Tab>
          {offers(editor, "history") && <Tab id="history">History</Tab>}
        </TabList>
        {pages.map((page, index) => (
          <TabPanel key={page.id} id={`page:${page.id}`} className="dialog-body">
            <form
              className="sheet-form"
              onSubmit={(event) => {
                event.preventDefault();
                void apply(close);
              }}
            >
              <FormFault value={fault}>
                {index === 0 && node.path !== "/" && (
                  <Field
                    label="Name"
                    name="name"
                    value={draft.name}
                    readOnly={!offers(editor, "rename")}
                    error={clashes.name}
                    onChange={({ target }) => draft.setName(target.value)}
                  />
                )}
                <PageFields
                  page={page}
                  values={draft.values}
                  texts={draft.texts}
                  errors={clashes.properties}
                  onChange={draft.setTexts}
                />
              </FormFault>
              <button type="submit" hidden />
            </form>
            {index === 0 && <NodeFacts node={node} editor={editor} />}
          </TabPanel>
        ))}
        <TabPanel id="security" className="dialog-body">
          <SecurityTab node={node} isManager={offers(editor, "delegate")} />
        </TabPanel>
        <TabPanel id="history" className="dialog-body">
          <HistoryTab node={node} onRestored={draft.reload} />
        </TabPanel>
      </Tabs>
      {fault && !fault.field && <Notice tone="danger">{fault.message}</Notice>}
      <div className="dialog-foot">
        {mayEdit ? (
          <>
            <Button look="primary" isPending={isSaving} onPress={() => apply(close)}>
              OK
            </Button>
            <Button onPress={close}>Cancel</Button>
            <Button isDisabled={!draft.isDirty} onPress={() => apply()}>
              Apply
            </Button>
          </>
        ) : (
          <>
            <span className="grow muted">Only a sysop of this area can change these.</span>
            <Button onPress={close}>Close</Button>
          </>
        )}
      </div>
    </Dialog>
  );
}
