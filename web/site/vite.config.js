import { readFileSync } from "node:fs";
import { fileURLToPath } from "node:url";
import { icons } from "lucide-react";
import { createElement } from "react";
import { renderToStaticMarkup } from "react-dom/server";

const here = (file) => fileURLToPath(new URL(file, import.meta.url));

/** A kind or a node may name any Lucide icon, and the server draws it without React. */
const iconDrawings = {
  name: "icon-drawings",
  generateBundle() {
    const drawings = Object.entries(icons).map(([name, icon]) => [
      name.toLowerCase(),
      renderToStaticMarkup(createElement(icon)).replace(/<\/?svg[^>]*>/g, ""),
    ]);
    const licence = readFileSync(here("../../node_modules/lucide-react/LICENSE"));
    this.emitFile({
      type: "asset",
      fileName: "icons.json",
      source: JSON.stringify(Object.fromEntries(drawings)),
    });
    this.emitFile({ type: "asset", fileName: "icons.LICENSE.txt", source: licence });
  },
};

// The names carry no hashes, since the server writes them into its pages.
export default {
  base: "/site-assets/",
  plugins: [iconDrawings],
  build: {
    outDir: "../../dist/site-assets",
    emptyOutDir: true,
    rolldownOptions: {
      input: [here("enhance.ts"), here("editing.ts"), here("site.css")],
      output: { entryFileNames: "[name].js", assetFileNames: "[name][extname]" },
    },
  },
};
