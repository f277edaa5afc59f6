import { useQuery } from "@tanstack/react-query";
import { FileText, Pencil } from "lucide-react";
import type { ReactNode } from "react";
import type { ViewContext } from "../../../client/index.ts";
import { Awaiting, Button, Empty, offers, PageBody, reactView, timeOf, useKept } from "../../kit/index.ts";
import { type Draft, PageEditor } from "./page-editor.tsx";
import { Prose } from "./prose.tsx";
import "./page.css";

export const mount = reactView(Page);

function Page(context: ViewContext): ReactNode {
  const { client, node, editor, at } = context;
  const [draft, setDraft] = useKept<Draft>(`page ${node.id}`);
  const body = useQuery({
    queryKey: ["body", at],
    async queryFn() {
      // The node comes first: if the text changes in between, saving finds a conflict rather than missing one.
      const { content } = await client.node(node.id, { at });
      return { basedOn: content?.body?.id, text: await (await client.content(node.id, { at })).text() };
    },
    placeholderData: (previous) => previous,
  });
  const saved = body.data;
  if (!saved) return <Awaiting query={body} />;

  const mayEdit = offers(editor, "edit");
  if (draft && mayEdit) {
    return (
      <PageEditor {...{ context, draft, saved, setDraft }} reload={async () => void (await body.refetch())} />
    );
  }
  const edit = mayEdit && (
    <Button icon={Pencil} onPress={() => setDraft(saved)}>
      Edit page
    </Button>
  );
  if (saved.text.trim() === "") {
    return (
      <Empty icon={FileText} title="This page is empty" action={edit}>
        {mayEdit ? "Write it in Markdown, with a preview beside you." : "Nobody has written it yet."}
      </Empty>
    );
  }
  return (
    <PageBody>
      <div className="page-sheet">
        <div className="row">
          <span className="grow muted small">
            Changed by {node.updatedByName} · {timeOf(node.updatedAt)}
          </span>
          {edit}
        </div>
        <Prose source={saved.text} />
      </div>
    </PageBody>
  );
}
