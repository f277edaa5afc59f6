import { findMongod, startMongod } from "../support/backends/mongod.js";
import bulk from "./bulk.js";
import commands from "./commands.js";
import community from "./community.js";

/** The community's, command and rebuild figures with the views and the vault in a local MongoDB. The log stays in SQLite. */
export default async function mongodb() {
  if (!findMongod()) {
    return [
      { work: "On MongoDB", figure: "SKIPPED: put mongod on the PATH, or name it in SYSOP_TEST_MONGOD" },
    ];
  }
  const { url, stop } = await startMongod();
  try {
    const storesFor = (name) => ({ mongodb: url.replace("/?", `/${name}?`) });
    const rows = [
      ...(await community(storesFor("community"))),
      ...(await commands(storesFor("commands"))),
      ...(await bulk(storesFor("bulk"))),
    ];
    return rows.map(({ work, figure }) => ({ work: `On MongoDB: ${work}`, figure }));
  } finally {
    await stop();
  }
}
