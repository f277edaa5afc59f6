import { text as textOfStream } from "node:stream/consumers";
import { bodyOf } from "../../api/http/request-body.ts";
import { checkSameSite } from "../../api/sign-in/credentials.ts";
import { KeyedMutex } from "../../commands/keyed-mutex.ts";
import type { Refusal } from "../../domain/refusal.ts";
import { forbidden, orThrow } from "../../domain/refusal.ts";
import { foldName } from "../../domain/tree/names.ts";
import { asPostMarkup } from "../../editors/bbs/message-text.ts";
import { convertSafely } from "../../editors/page/converter.ts";
import { html, markupOf } from "../../editors/rendering/html.ts";
import { latestMessages } from "../../projections/boards/list-messages.ts";
import type { Reading } from "../../projections/reading/reading.ts";
import { openNode, personOf } from "../../projections/reading/reading.ts";
import { listLines } from "../../projections/rooms.ts";
import type { Visit } from "../visit.ts";
import { parameter } from "../visit.ts";

// What the script behind the form for a post asks the server for.

const MOST_NAMES = 6;
const RECENT_POSTS = 300;

/** A member's previews take turns, since a long text goes through the converter's one thread. */
const turns = new KeyedMutex();

/** The body is Markdown, and the answer is its HTML just as a thread would show it. */
export async function servePreview({ request, response, reading, desk }: Visit): Promise<void> {
  orThrow(checkSameSite(request) ?? needSignIn(reading));
  const source = await textOfStream(bodyOf(request, desk.rules.limits, "bodyBytes"));
  const converted = await turns.take(reading.caller.account ?? "", () => convertSafely(source, "post"));
  response
    .type("html")
    .send(
      converted
        ? asPostMarkup(converted.pieces.join(""), "preview", () => undefined)
        : markupOf(html`<div class="plain">${source}</div>`),
    );
}

/** Only those who have lately written in the place are offered, so that this lists nobody whom the reader could not see. */
export async function serveNames(visit: Visit): Promise<void> {
  const { reading, response } = visit;
  orThrow(needSignIn(reading));
  const { site } = reading;
  const place = openNode(reading, parameter(visit, "place") ?? "");
  const typed = foldName(parameter(visit, "q") ?? "");
  const writers =
    place.kind === "room"
      ? (await listLines(reading, place, { limit: RECENT_POSTS }, { newest: true })).items.map(
          ({ author }) => author.id,
        )
      : (await latestMessages(reading, place.id, RECENT_POSTS)).map(({ authorId, createdBy, author }) =>
          author === undefined ? createdBy : authorId,
        );
  const people = [...new Set(writers)].flatMap((id) =>
    id && id !== reading.caller.account && site.people.get(id) ? personOf(site, id) : [],
  );
  const items = people.filter(({ login, displayName }) =>
    [login ?? "", displayName, ...displayName.split(" ")].some((name) => foldName(name).startsWith(typed)),
  );
  response.json({ items: items.slice(0, MOST_NAMES) });
}

function needSignIn({ caller }: Reading): Refusal | undefined {
  return caller.account === null
    ? forbidden("Your sign-in has ended. Sign in again in a new tab.")
    : undefined;
}
