import { useQuery } from "@tanstack/react-query";
import type { ReactNode } from "react";
import type { GroupResource } from "../../../client/index.ts";
import { Field, FormDialog, type Values } from "../../kit/index.ts";
import { client } from "../../window/client.ts";
import { useMe } from "../../window/session.ts";
import { administer, showSecret } from "../integration/administer.tsx";

export function InviteDialog(): ReactNode {
  const { data = [] } = useQuery({
    queryKey: ["groups to invite into"],
    queryFn: () => client.list<GroupResource>("/groups").all(),
    enabled: useMe()?.administrator === true,
  });
  const offered = data.filter(({ builtIn }) => !builtIn).map(({ name }) => name);

  async function onSubmit({ email, uses = "1", ...ticked }: Values): Promise<void> {
    const groups = offered.filter((name) => ticked[`group ${name}`]);
    const { url } = await administer<{ url: string }>("POST", "/invitations", {
      email,
      groups,
      uses: Number(uses),
    });
    const use = email ? `If the site has a mail server, it is on its way to ${email}.` : "Pass it on.";
    showSecret("invitation", url, `${use} Whoever has the link can join.`);
  }
  return (
    <FormDialog title="Invite somebody" action="Make the invitation" onSubmit={onSubmit}>
      <Field
        label="E-mail address"
        name="email"
        type="email"
        hint="Leave it empty to pass the link on yourself."
      />
      <Field
        label="Uses"
        name="uses"
        type="number"
        min={1}
        max={10_000}
        defaultValue={1}
        hint="How many people can join with it."
      />
      {offered.map((name) => (
        <Field key={name} label={`Add to the group ${name}`} name={`group ${name}`} type="checkbox" />
      ))}
    </FormDialog>
  );
}
