import { Type } from "typebox";
import { newId, randomHex, sha256Of } from "../../../commands/content.ts";
import { findAccount } from "../../../commands/find.ts";
import { everyRecord, type VaultRecord } from "../../../commands/ports/vault.ts";
import { notFound, orThrow, refuse } from "../../../domain/refusal.ts";
import type { Site } from "../../../domain/site.ts";
import { pageOfItems } from "../../../projections/reading/paging.ts";
import { personOf } from "../../../projections/reading/reading.ts";
import { listOf } from "../../../projections/resources.ts";
import type { Desk } from "../../desk.ts";
import { Done, paged, pagingOf, route } from "../../http/route.ts";
import { KeyResource } from "../../resources.ts";
import { API_KEY_PREFIX, API_KEYS, type Pass } from "../../sign-in/sign-ins.ts";

interface ApiKey extends Pass {
  readonly id: string;
  readonly name: string;
  readonly createdAt: string;
}

export const keyRoutes = [
  route({
    method: "post",
    path: "/keys",
    summary: "Makes an API key with an account's rights. The key itself is shown this once.",
    access: "administrator",
    body: Type.Object(
      {
        account: Type.String({ description: "An id or login." }),
        name: Type.String({ minLength: 1, maxLength: 255, description: "What it is for." }),
      },
      { additionalProperties: false },
    ),
    result: Type.Object({
      ...KeyResource.properties,
      key: Type.String({ description: "Send it as a bearer token." }),
    }),
    async handle({ desk, reading, body }) {
      await desk.writer.refresh();
      const account = orThrow(findAccount(reading, body.account));
      if (account.status === "erased") return refuse("erased", "This account has been erased.");
      const key = API_KEY_PREFIX + randomHex(32);
      const value: ApiKey = {
        id: newId(),
        account: account.id,
        name: body.name,
        createdAt: new Date().toISOString(),
      };
      await desk.vault.records.put({ shelf: API_KEYS, key: sha256Of(key), value, owner: account.id });
      return { ...present(reading.site, value), key };
    },
  }),

  route({
    method: "get",
    path: "/keys",
    summary: "The API keys, without the keys themselves.",
    access: "administrator",
    query: paged,
    result: listOf(KeyResource),
    async handle(call) {
      const keys = (await allKeys(call.desk)).map(({ value }) => present(call.reading.site, value));
      return pageOfItems(keys, pagingOf(call), ({ id }) => id);
    },
  }),

  route({
    method: "delete",
    path: "/keys/{id}",
    summary: "Revokes an API key, on every process within a second.",
    access: "administrator",
    result: Done,
    async handle({ desk, signIns, param }) {
      const record = (await allKeys(desk)).find(({ value }) => value.id === param("id"));
      if (!record) return notFound("key");
      await desk.vault.records.remove(API_KEYS, [record.key]);
      signIns.forget();
      return {};
    },
  }),
];

function allKeys({ vault }: Desk): Promise<VaultRecord<ApiKey>[]> {
  return everyRecord(vault.records, API_KEYS);
}

function present(site: Site, { id, name, account, createdAt }: ApiKey): KeyResource {
  return { id, name, account: personOf(site, account), createdAt };
}
