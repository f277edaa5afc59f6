import type { ReactNode } from "react";
import { send } from "../../actions/send.ts";
import {
  Area,
  Awaiting,
  attempt,
  Button,
  chooseFiles,
  Field,
  FormFault,
  Notice,
  useSubmission,
} from "../../kit/index.ts";
import { useNode } from "../../nodes/queries.ts";
import { client } from "../../window/client.ts";

const FIELDS = ["siteName", "description", "colour", "welcome"];
const DEFAULT_COLOUR = "#0b6470";

export function AppearancePage(): ReactNode {
  const query = useNode("root");
  const root = query.data;
  const { fault, isBusy, onSubmit } = useSubmission(async (values) => {
    const properties = Object.fromEntries(FIELDS.map((name) => [name, values[name] ?? null]));
    await send([{ type: "SetProperties", node: "root", properties }], {
      done: "Saved the site's appearance.",
    });
  });
  if (!root) return <Awaiting query={query} />;

  async function chooseLogo(): Promise<void> {
    const [file] = await chooseFiles();
    if (!file) return;
    const { id } = await client.upload(file, { name: file.name, mediaType: file.type });
    await send([{ type: "SetLogo", content: id }], { done: "Changed the logo." });
  }

  const initial = (name: string): string => String(root.properties[name] ?? "");
  const logo = root.content?.logo;
  return (
    <form className="stack" onSubmit={onSubmit}>
      <FormFault value={fault}>
        <Field label="Site name" name="siteName" defaultValue={initial("siteName")} maxLength={255} />
        <Field
          label="Description"
          name="description"
          defaultValue={initial("description")}
          hint="One line under the name."
        />
        <Field
          label="Colour"
          name="colour"
          type="color"
          defaultValue={initial("colour") || DEFAULT_COLOUR}
          hint="Of links and buttons. The site darkens or lightens it until it can be read."
        />
        <Area
          label="Welcome text"
          name="welcome"
          rows={6}
          defaultValue={initial("welcome")}
          hint="Opens the front page. Markdown works."
        />
      </FormFault>
      <div className="row wrap">
        {logo && <img src={`/site-logo?v=${logo.id}`} alt="The logo" height={48} />}
        <Button onPress={() => attempt(chooseLogo)}>Choose a logo…</Button>
        {logo && (
          <Button
            look="quiet"
            onPress={() => attempt(() => send([{ type: "SetLogo" }], { done: "Removed the logo." }))}
          >
            Remove the logo
          </Button>
        )}
      </div>
      {fault && <Notice tone="danger">{fault.message}</Notice>}
      <div className="row">
        <Button look="primary" type="submit" isPending={isBusy}>
          Save
        </Button>
        <a href="/site/" target="_blank" rel="noopener">
          See the site
        </a>
      </div>
    </form>
  );
}
