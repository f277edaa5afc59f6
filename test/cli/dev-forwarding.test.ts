import { expect, test } from "vitest";
import { MOVED_PATH } from "../../commands/nodes/aliases.ts";
import { isForServer } from "../../scripts/dev/forward.js";
import { FORM_PAGES } from "../../site/forms/form-pages.ts";

test("npm run dev passes the server's addresses on to it, and keeps the editor's", () => {
  const servers = [
    ...FORM_PAGES.map(({ path }) => path),
    "/api/v1/health",
    "/site/?node=3-1-1",
    "/tlog/checkpoint",
    `${MOVED_PATH}/alias`,
  ];

  expect(servers.filter((address) => !isForServer(address))).toEqual([]);
  expect(["/", "/admin/mail", "/drafts"].filter(isForServer)).toEqual([]);
});
