import type { Request } from "express";
import { aliasMaker, plainAddress } from "../commands/nodes/aliases.ts";
import { isEditorPath } from "../domain/editor-screens.ts";
import { nodesAliased } from "../projections/history/aliased.ts";
import type { Reading } from "../projections/reading/reading.ts";
import { postUrlOf, urlOf } from "./addresses.ts";
import { shownFor } from "./find-node.ts";

const API_OR_ASSETS = /^\/(?:api|assets)(?:\/|$)/;

/** Whether a request could be for something that lived on the site that this one replaced. */
export function mayBeOldAddress({ path, query }: Request): boolean {
  return path === "/" ? "p" in query || "page_id" in query : !isEditorPath(path) && !API_OR_ASSETS.test(path);
}

/** Where what had the requested address, before it was imported, is now. */
export async function newAddressFor(request: Request, reading: Reading): Promise<string | undefined> {
  const url = new URL(`http://old.invalid/${request.originalUrl.replace(/^\/+/, "")}`);
  return addressOfAlias(reading, (await aliasMaker(reading.vault)).anywhere(plainAddress(url)));
}

/** Nothing unless the reader may see it, since a redirect tells that it is there. */
export async function addressOfAlias(reading: Reading, alias: string): Promise<string | undefined> {
  for (const node of await nodesAliased(reading, alias)) {
    const shown = await shownFor(reading, node);
    if (shown) return node.properties.replyTo === undefined ? urlOf(shown) : postUrlOf(node.id);
  }
  return undefined;
}
