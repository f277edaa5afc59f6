// A third party's editor: one kind that renders itself, one that leaves it to the site, one with a bug.
import { catalogPages, defineEditor, html, Type } from "sysop-desk/editor";

function kind(name, render) {
  return {
    name,
    label: name,
    icon: "chef-hat",
    defaultName: name,
    shape: "folder",
    parents: ["folder", "menu"],
    body: { type: "text", mediaType: "text/plain" },
    pages: catalogPages({
      general: { serves: { schema: Type.String({ title: "Serves" }) } },
      sysop: { supplier: { schema: Type.String({ title: "Supplier" }), read: "sysop" } },
    }),
    render,
  };
}

export default defineEditor({
  appId: 300,
  service: "Recipes",
  dataSets: [{ id: 1, name: "Recipes" }],
  organisation: "catalog",
  kinds: [
    kind("recipe", ({ properties }) => ({
      body: html`<p class="serves">${properties.serves}${properties.supplier}</p>`,
      data: { "@type": "Recipe", recipeYield: properties.serves },
    })),
    kind("menu"),
    kind("flop", () => {
      throw new Error("The oven is cold.");
    }),
  ],
});
