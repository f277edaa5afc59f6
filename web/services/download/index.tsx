import { Download, FileDown, FileUp, Upload } from "lucide-react";
import { type ReactNode, useState } from "react";
import type { ViewContext } from "../../../client/index.ts";
import {
  attempt,
  Button,
  Copyable,
  chooseFiles,
  counted,
  Empty,
  Facts,
  offers,
  PageBody,
  reactView,
  sizeOf,
  textOf,
  timeOf,
  uploadFile,
} from "../../kit/index.ts";
import { Picture } from "./picture.tsx";

export const mount = reactView(DownloadView);

function DownloadView({ client, node, editor, at }: ViewContext): ReactNode {
  const [progress, setProgress] = useState<number>();
  const file = node.content?.body;

  async function replace(): Promise<void> {
    const [chosen] = await chooseFiles();
    if (!chosen) return;
    try {
      const onProgress = (bytes: number): void => setProgress(bytes / (chosen.size || 1));
      const { id } = await uploadFile(client, chosen, { onProgress });
      await client.change({ type: "SetContent", node: node.id, content: id });
    } finally {
      setProgress(undefined);
    }
  }

  const uploading = progress !== undefined && <progress aria-label="Uploading" value={progress} />;
  const choose = offers(editor, "edit") && (
    <Button icon={Upload} onPress={() => attempt(replace)}>
      {file ? "Replace file…" : "Choose a file…"}
    </Button>
  );
  if (!file) {
    return (
      <Empty icon={FileUp} title="There is no file yet" action={uploading || choose}>
        {choose ? "Upload the file that members will download." : "A sysop has still to upload it."}
      </Empty>
    );
  }

  const address = client.urlOf(`/nodes/${node.id}/content`, { at });
  const name = file.fileName ?? node.name;
  return (
    <PageBody>
      <div className="card stack narrow">
        <div className="row wrap">
          <FileDown className="muted" />
          <h2 className="grow">{name}</h2>
          {uploading || choose}
          <a className="button primary" href={address} download={name}>
            <Download /> Download
          </a>
        </div>
        <Facts
          of={{
            Size:
              file.size < 1000 ? sizeOf(file.size) : `${sizeOf(file.size)} (${counted(file.size, "byte")})`,
            Type: file.mediaType,
            Release: textOf(node.properties.release),
            Changed: `${timeOf(node.updatedAt)}, by ${node.updatedByName}`,
            "SHA-256": <Copyable label="checksum" text={file.sha256} />,
          }}
        />
        <Picture {...{ client, node, at }} />
      </div>
    </PageBody>
  );
}
