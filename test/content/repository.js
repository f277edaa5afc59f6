// What the tests of the content repository share.
import { SaxesParser } from "saxes";
import { create } from "../support/commands.js";

export { tryImport as importXml } from "../formats/transfer.ts";

export const content = (path, properties, fields) => create("content", path, { properties, ...fields });
export const typed = (type, value) => (Array.isArray(value) ? { type, values: value } : { type, value });
export const define = (name, properties, fields) => ({ type: "DefineNodeType", name, properties, ...fields });
export const REFERENCEABLE = { "jcr:mixinTypes": ["mix:referenceable"] };

export async function propertiesOf(session, name) {
  return (await session.node(name)).properties;
}

/** The code and the sentence of a change that must be refused. */
export async function refusalOf(session, ...commands) {
  const { body } = await session.send("POST", "/changes", { json: { commands } });
  return [body.code, body.detail];
}

export function query(session, statement, more) {
  return session.ok("POST", "/query", { json: { statement, ...more } });
}

export function exportXml(session, node, format = "jcr", options = {}) {
  return session.get("/exports", { node, format, ...options });
}

/** `svNode("a", [svProperty("n", "Long", "1")], ...children)` */
export function svNode(name, properties = [], ...children) {
  return `<sv:node sv:name="${name}">\n${[...properties, ...children].join("\n")}\n</sv:node>`;
}

export function svProperty(name, type, ...values) {
  const inside = values.map((value) => `<sv:value>${value}</sv:value>`).join("");
  return `<sv:property sv:name="${name}" sv:type="${type}">${inside}</sv:property>`;
}

/** A system view file as a tree, read without the product's code. It must be sound in its namespaces too. */
export function treeOf(xml) {
  const parser = new SaxesParser({ xmlns: true });
  const line = [{ children: [] }];
  let text = "";
  parser.on("text", (more) => (text += more));
  parser.on("opentag", ({ local, attributes }) => {
    const name = attributes["sv:name"]?.value;
    const outer = line.at(-1);
    text = "";
    if (local === "node") line.push(added(outer.children, { name, properties: [], children: [] }));
    if (local === "property") outer.properties.push({ name, type: attributes["sv:type"].value, values: [] });
  });
  parser.on("closetag", ({ local }) => {
    if (local === "node") line.pop();
    if (local !== "value") return;
    const { type, values } = line.at(-1).properties.at(-1);
    values.push(type === "Binary" ? Buffer.from(text, "base64").toString("base64") : text);
  });
  parser.write(xml).close();
  return line[0].children[0];
}

function added(list, item) {
  list.push(item);
  return item;
}
