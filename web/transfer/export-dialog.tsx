import { type ReactNode, useState } from "react";
import type { NodeResource } from "../../client/index.ts";
import { Awaiting, Choice, download, FormDialog, type Values } from "../kit/index.ts";
import { inWords } from "../nodes/node-list.tsx";
import { client } from "../window/client.ts";
import { formatOptions, OptionFields, useFormats } from "./formats.tsx";

export function ExportDialog({ node }: { node: NodeResource }): ReactNode {
  const formats = useFormats();
  const [chosen, choose] = useState<string>();
  const offered = formats.data?.exports ?? [];
  const format = offered.find(({ name }) => name === chosen) ?? offered[0];

  async function onSubmit(values: Values): Promise<void> {
    const query = { ...values, node: node.id };
    // A refused download shows no reason, so the start of it is asked for first.
    const answer = await fetch(client.urlOf("/exports", query));
    if (!answer.ok) throw new Error((await answer.json()).detail);
    await answer.body?.cancel();
    download(client.urlOf("/exports", query));
  }

  return (
    <FormDialog title={`Export ${inWords([node])}`} action="Export" isDisabled={!format} onSubmit={onSubmit}>
      <p>The file holds it and all under it, as far as you may see.</p>
      {format ? (
        <Choice
          label="Format"
          name="format"
          value={format.name}
          onChange={({ target }) => choose(target.value)}
        >
          {formatOptions(offered)}
        </Choice>
      ) : (
        <Awaiting query={formats} />
      )}
      <OptionFields format={format} />
    </FormDialog>
  );
}
