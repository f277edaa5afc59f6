import { useQuery } from "@tanstack/react-query";
import type { ReactNode } from "react";
import type { MailSettingsResource } from "../../../client/index.ts";
import { Button, Field, Notice, toast, useSubmission } from "../../kit/index.ts";
import { client } from "../../window/client.ts";

export function useMailSettings(): MailSettingsResource | undefined {
  return useQuery({
    queryKey: ["mail settings"],
    queryFn: () => client.get<MailSettingsResource>("/mail/settings"),
  }).data;
}

export function MailSettings(): ReactNode {
  const settings = useMailSettings();
  const { fault, isBusy, onSubmit } = useSubmission(async ({ to }) => {
    await client.request("POST", "/mail/test", { json: { to } });
    toast({ text: `The mail server has taken the mail to ${to}.` });
  });
  if (!settings) return null;
  const { server, from, publicUrl } = settings;
  if (!server) {
    return (
      <Notice>
        This site has no mail server, so its mails wait here for you to read and pass on. To have them sent,
        start it with <code>--smtp</code>. Links start with {publicUrl}.
      </Notice>
    );
  }
  return (
    <form className="one-field" onSubmit={onSubmit}>
      <Field
        label="Send a test mail to"
        name="to"
        type="email"
        required
        hint={`Mail goes through ${server}, from ${from}. Links start with ${publicUrl}.`}
      />
      <Button type="submit" isPending={isBusy}>
        Send
      </Button>
      {fault && <Notice tone="danger">{fault.message}</Notice>}
    </form>
  );
}
