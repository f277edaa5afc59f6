// The script of every page. Pages are whole without it, and it loads the rest only where there is a use for it.

import { forgetAllDrafts, forgetSentDraft } from "./composing/drafts.ts";
import { showLocalTimes } from "./local-times.ts";

showLocalTimes(document);

const composer = document.querySelector<HTMLFormElement>("form.composer");
if (composer) void import("./composing/composer.ts").then(({ enhanceComposer }) => enhanceComposer(composer));
else if (!document.querySelector("[role=alert]")) forgetSentDraft();

const posts = document.querySelector<HTMLElement>("#posts[data-live]");
if (posts) void import("./live/thread.ts").then(({ followThread }) => followThread(posts));

const chat = document.querySelector<HTMLElement>("#chat[data-live]");
if (chat) void import("./live/room.ts").then(({ followRoom }) => followRoom(chat));

document.querySelector("form[action='/sign-out']")?.addEventListener("submit", forgetAllDrafts);
