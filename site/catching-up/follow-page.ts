import { followedAs, isFollowing, startFollowing, stopFollowing } from "../../api/catching-up/follows.ts";
import { notFound } from "../../domain/refusal.ts";
import type { NodeId } from "../../domain/tree/node.ts";
import { type Html, html } from "../../editors/rendering/html.ts";
import { FOLLOW, NOTIFICATION_SETTINGS, permanentUrlOf } from "../addresses.ts";
import { buttonForm } from "../forms/fields.ts";
import { formPage, goTo, returnAddress } from "../forms/form.ts";
import { icon } from "../pages/icons.ts";
import { notice } from "../pages/notices.ts";
import type { Visit } from "../visit.ts";

export async function followButton(
  { reading, request, preview }: Visit,
  id: NodeId,
  label: string,
): Promise<Html | undefined> {
  if (reading.caller.account === null || preview) return undefined;
  const isOn = await isFollowing(reading, id);
  return buttonForm(FOLLOW, html`${icon(isOn ? "bell-off" : "bell")}${isOn ? "Unfollow" : label}`, {
    node: id,
    stop: isOn ? "yes" : undefined,
    back: request.originalUrl,
  });
}

export const followPage = formPage({
  path: FOLLOW,
  access: "member",
  show: ({ refusal }) =>
    refusal
      ? notice(
          "That could not be followed",
          html`<p class="fault" role="alert">${refusal.detail}</p><p><a href="${NOTIFICATION_SETTINGS}">See what you follow</a></p>`,
        )
      : goTo(NOTIFICATION_SETTINGS),
  async submit({ desk, reading, caller, value }) {
    const id = followedAs(reading, value("node"));
    if (!id) return notFound("thread or board");
    const refusal = value("stop")
      ? void (await stopFollowing(desk, caller.account, id))
      : await startFollowing(desk, caller.account, id);
    return refusal ?? goTo(returnAddress({ value: () => value("back") }) ?? permanentUrlOf(id));
  },
});
