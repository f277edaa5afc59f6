// Small exports of other sites, written as those sites write them.

import { buffer } from "node:stream/consumers";
import yazl from "yazl";

const escaped = (text) => String(text).replace(/[&<>"\n\r]/g, (sign) => `&#${sign.charCodeAt(0)};`);

export function table(name, rows) {
  const attributes = (row) => Object.entries(row).map(([key, value]) => `${key}="${escaped(value)}"`);
  return `\uFEFF<?xml version="1.0" encoding="utf-8"?>\n<${name}>\n${rows.map((row) => `  <row ${attributes(row).join(" ")} />\n`).join("")}</${name}>`;
}

export function zipOf(files) {
  const zip = new yazl.ZipFile();
  for (const [name, text] of Object.entries(files)) zip.addBuffer(Buffer.from(text), name);
  zip.end();
  return buffer(zip.outputStream);
}

/** `year` tells one site from another. */
export function dumpOf(year, morePosts = []) {
  const on = (day) => `${year}-03-0${day}T10:00:00.000`;
  return {
    "Posts.xml": table("posts", [
      {
        Id: 1,
        PostTypeId: 1,
        CreationDate: on(1),
        OwnerUserId: 7,
        Title: "Which modem?",
        Body: "<p>Old text</p>",
        Tags: "<modems><c++>",
        AcceptedAnswerId: 2,
        ContentLicense: "CC BY-SA 4.0",
      },
      {
        Id: 2,
        PostTypeId: 2,
        ParentId: 1,
        CreationDate: on(2),
        OwnerUserId: 8,
        Body: '<p>Press <kbd>Esc</kbd>, as in <a href="https://modems.example/questions/3/is-this-closed">this</a>.</p><pre><code>a &lt; b\n</code></pre>',
      },
      {
        Id: 3,
        PostTypeId: 1,
        CreationDate: on(3),
        OwnerDisplayName: "Gone",
        Title: "Is this closed?",
        Body: "<p>Привет</p>",
        ClosedDate: on(4),
      },
      { Id: 4, PostTypeId: 5, CreationDate: on(3), Body: "A tag's wiki" },
      ...morePosts,
    ]),
    "PostHistory.xml": table("posthistory", [
      {
        Id: 2,
        PostHistoryTypeId: 5,
        PostId: 1,
        CreationDate: on(2),
        Text: "#Need\r\n\r\nA *fast* one for [tag:bbs].\r\n\r\n    #include [tag:x] /q/3",
      },
      { Id: 1, PostHistoryTypeId: 2, PostId: 1, CreationDate: on(1), Text: "First try" },
    ]),
    "Comments.xml": table("comments", [
      { Id: 1, PostId: 2, CreationDate: on(5), UserId: 7, Text: "+1, thanks" },
      { Id: 2, PostId: 99, CreationDate: on(5), UserId: 7, Text: "On a deleted post" },
    ]),
    "Users.xml": table("users", [
      { Id: 7, DisplayName: `Asker ${year}` },
      { Id: 8, DisplayName: `Helper ${year}` },
    ]),
    "Votes.xml": table("votes", [{ Id: 1 }]),
  };
}

const elements = (fields) =>
  Object.entries(fields)
    .map(([name, text]) => `<${name}><![CDATA[${text}]]></${name}>`)
    .join("");

export function item(
  id,
  type,
  title,
  {
    status = "publish",
    parent = 0,
    html = `Text of ${title}`,
    password = "",
    meta = {},
    comments = [],
    by = "writer",
  } = {},
) {
  const metas = Object.entries(meta).map(
    ([key, value]) =>
      `<wp:postmeta>${elements({ "wp:meta_key": key, "wp:meta_value": value })}</wp:postmeta>`,
  );
  const remarks = comments.map(
    ([number, text, approved = 1, to = 0]) =>
      `<wp:comment>${elements({
        "wp:comment_id": number,
        "wp:comment_author": "Reader",
        "wp:comment_author_email": "reader@example.org",
        "wp:comment_date_gmt": `2021-01-0${number} 10:00:00`,
        "wp:comment_content": text,
        "wp:comment_approved": approved,
        "wp:comment_parent": to,
      })}</wp:comment>`,
  );
  return `<item>${elements({
    title,
    link: `https://HOST/${type}/${title.toLowerCase().replaceAll(" ", "-")}/`,
    "dc:creator": by,
    "content:encoded": html,
    "wp:post_id": id,
    "wp:post_date_gmt": `2020-01-01 10:${String(id).padStart(2, "0")}:00`,
    "wp:status": status,
    "wp:post_parent": parent,
    "wp:post_type": type,
    "wp:post_password": password,
  })}${metas.join("")}${remarks.join("")}</item>\n`;
}

export function wxrOf(host, items, version = "1.2") {
  return `<?xml version="1.0" encoding="UTF-8" ?>
<rss version="2.0" xmlns:content="http://purl.org/rss/1.0/modules/content/" xmlns:dc="http://purl.org/dc/elements/1.1/" xmlns:wp="http://wordpress.org/export/${version}/">
<channel><link>https://HOST</link><wp:wxr_version>${version}</wp:wxr_version>
<wp:author>${elements({ "wp:author_login": "writer", "wp:author_email": "writer@HOST", "wp:author_display_name": "The Writer" })}</wp:author>
${items.join("")}</channel></rss>`.replaceAll("HOST", host);
}

/** The messages on a board, oldest first, each with its text. */
export async function messagesIn(session, path) {
  const messages = (await session.children((await session.node(path)).id)).filter(
    ({ kind }) => kind === "message",
  );
  for (const message of messages)
    message.text = await session.ok("GET", `/nodes/${message.id}/content`).catch(() => undefined);
  return messages.sort((a, b) => (a.properties.date ?? "").localeCompare(b.properties.date ?? ""));
}

/** Where an address on the site leads somebody: a path, or the status if it leads nowhere. */
export async function leadsTo(session, address) {
  const headers = session.token ? { Authorization: `Bearer ${session.token}` } : {};
  const response = await fetch(session.server.url + address, { redirect: "manual", headers });
  await response.arrayBuffer();
  return response.headers.get("location") ?? response.status;
}
