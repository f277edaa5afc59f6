import { SaxesParser } from "saxes";

export const PUBLISH = { type: "Grant", node: "/", group: "everyone", level: "observer" };

/** One answer of the public site, as a session's caller gets it. A redirect is not followed. */
export async function read({ server, token }, address, headers = {}) {
  const response = await fetch(new URL(address, server.url), {
    redirect: "manual",
    headers: { ...(token && { Authorization: `Bearer ${token}` }), ...headers },
  });
  const { status, headers: got } = response;
  return { status, headers: got, location: got.get("location"), text: await response.text() };
}

/** Where an address redirects to, or else its status. */
export async function leadsTo(session, address) {
  const { status, location } = await read(session, address);
  return location ?? status;
}

export async function jsonLd(session, address) {
  return JSON.parse((await read(session, address, { Accept: "application/ld+json" })).text);
}

/** The first group of each match in a page, with its character references resolved. */
export function found(text, pattern) {
  const characters = { amp: "&", lt: "<", gt: ">", quot: '"', "#39": "'" };
  return Array.from(text.matchAll(pattern), ([, part]) =>
    part.replace(/&(amp|lt|gt|quot|#39);/g, (_, name) => characters[name]),
  );
}

/** The names in a page's listings. */
export function listed(text) {
  return found(text, /property="hasPart"[\s\S]*?<span property="name">([^<]*)/g);
}

/** Every part of a listing, by its "next" links. */
export async function parts(session, address) {
  const texts = [];
  for (let next = address; next; [next] = found(texts.at(-1), /href="([^"]*)" rel="next"/g)) {
    texts.push((await read(session, next)).text);
  }
  return texts;
}

/** The root element, as `{ name, uri, attributes, text, children }`. Throws unless it is well-formed. */
export function parseXml(text) {
  const parser = new SaxesParser({ xmlns: true });
  const open = [{ text: "", children: [] }];
  parser.on("opentag", ({ local, uri, attributes }) => {
    const element = { name: local, uri, attributes, text: "", children: [] };
    open.at(-1).children.push(element);
    open.push(element);
  });
  parser.on("text", (more) => {
    open.at(-1).text += more;
  });
  parser.on("closetag", () => open.pop());
  parser.write(text).close();
  return open[0].children[0];
}

export function elements(element, ...names) {
  return names.reduce(
    (above, name) => above.flatMap(({ children }) => children.filter((child) => child.name === name)),
    [element],
  );
}

export function texts(element, ...names) {
  return elements(element, ...names).map(({ text }) => text);
}
