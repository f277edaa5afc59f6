import { ArchiveRestore, ArrowLeft, Trash2 } from "lucide-react";
import { type ReactNode, useState } from "react";
import type { DeletedThreadResource, ViewContext } from "../../../../client/index.ts";
import {
  attempt,
  Button,
  counted,
  Empty,
  PageBody,
  Paged,
  Table,
  usePages,
  When,
} from "../../../kit/index.ts";
import { sendAsHost } from "./send.ts";

export function DeletedThreads({ client, node, onClose }: ViewContext & { onClose(): void }): ReactNode {
  const threads = usePages(
    ["deleted"],
    client.list<DeletedThreadResource>(`/boards/${node.id}/deleted-threads`),
  );
  const [picked, setPicked] = useState<readonly string[]>([]);
  const ids = picked.filter((id) => threads.items.some((thread) => thread.id === id));
  const restore = (): Promise<void> =>
    attempt(() =>
      sendAsHost(
        client,
        ids.map((thread) => ({ type: "RestoreThread", thread })),
        `Restored ${counted(ids.length, "thread")}.`,
      ),
    );

  const pick = ({ id, subject }: DeletedThreadResource): ReactNode => (
    <label className="row">
      <input
        type="checkbox"
        checked={ids.includes(id)}
        onChange={({ target }) =>
          setPicked(target.checked ? [...ids, id] : ids.filter((other) => other !== id))
        }
      />
      <bdi>{subject}</bdi>
    </label>
  );
  return (
    <PageBody>
      <div className="stack">
        <div className="row">
          <Button icon={ArrowLeft} onPress={onClose}>
            Threads
          </Button>
          <h2 className="grow">Deleted threads</h2>
          <Button icon={ArchiveRestore} isDisabled={ids.length === 0} onPress={restore}>
            Restore
          </Button>
        </div>
        <Paged pages={threads} empty={<Empty icon={Trash2} title="No deleted threads" />}>
          <Table
            label="Deleted threads"
            rows={threads.items}
            keyOf={({ id, deletedAt }) => id + deletedAt}
            columns={{
              Subject: pick,
              Author: ({ author }) => author,
              Messages: ({ messages }) => messages.toLocaleString(),
              Deleted: ({ deletedAt }) => <When at={deletedAt} />,
              By: ({ deletedBy }) => deletedBy,
            }}
          />
        </Paged>
      </div>
    </PageBody>
  );
}
