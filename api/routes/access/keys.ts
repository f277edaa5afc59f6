import { Type } from "typebox";
import { newId, randomHex, sha256Of } from "../../../commands/content.ts";
import { findAccount } from "../../../commands/find.ts";
import { createApiKey } from "../../../commands/integrations/create-api-key.ts";
import {
  API_KEYS,
  isInForce,
  type KeyRecord,
  keyRecords,
} from "../../../commands/ports/integration-records.ts";
import { orThrow } from "../../../domain/refusal.ts";
import { pageOfItems } from "../../../projections/reading/paging.ts";
import { makersOf, readKeyName } from "../../../projections/reading/present-keys.ts";
import { personOf, type Reading } from "../../../projections/reading/reading.ts";
import { listOf } from "../../../projections/resources.ts";
import { Done, paged, pagingOf, route } from "../../http/route.ts";
import { endIntegration, makeIntegration } from "../../integrations.ts";
import { KeyResource } from "../../resources.ts";
import { API_KEY_PREFIX } from "../../sign-in/sign-ins.ts";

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
    async handle(call) {
      const { desk, reading, body } = call;
      await desk.writer.refresh();
      const account = orThrow(findAccount(reading, body.account)).id;
      const [id, key] = [newId(), API_KEY_PREFIX + randomHex(32)];
      const record = await makeIntegration<KeyRecord>(call, {
        making: { definition: createApiKey, command: { type: "CreateApiKey", ...body, key: id, account } },
        filed: { shelf: API_KEYS, key: sha256Of(key) },
        record: (common) => ({ ...common, id, account }),
      });
      return { ...(await present(reading, record)), key };
    },
  }),

  route({
    method: "get",
    path: "/keys",
    summary: "The API keys, without the keys themselves.",
    access: "administrator",
    query: { ...paged, makers: Type.Optional(Type.Boolean({ description: "Add `madeBy` to each." })) },
    result: listOf(KeyResource),
    async handle(call) {
      const { desk, reading, query } = call;
      await desk.writer.refresh();
      const records = (await keyRecords(desk.vault.records)).map(({ value }) => value);
      const inForce = records.filter((record) => isInForce(reading.site, record));
      const { items, next } = pageOfItems(inForce, pagingOf(call), ({ id }) => id);
      return {
        items: await Promise.all(items.map((record) => present(reading, record, query.makers))),
        next,
      };
    },
  }),

  route({
    method: "delete",
    path: "/keys/{id}",
    summary: "Revokes an API key, on every process within a second.",
    access: "administrator",
    result: Done,
    handle: (call) => endIntegration(call, { type: "RevokeApiKey", key: call.param("id") }, "key"),
  }),
];

async function present(reading: Reading, record: KeyRecord, withMakers = false): Promise<KeyResource> {
  const { id, account, createdAt } = record;
  return {
    id,
    name: record.name ?? (await readKeyName(reading, id)) ?? `Key ${id}`,
    account: personOf(reading.site, account),
    createdAt,
    madeBy: withMakers ? makersOf(reading.site, reading.site.integrations.get(id)?.makers[0]) : undefined,
  };
}
