import { renderChildren } from "../rendering/children.ts";
import { nothingYet } from "../rendering/fragments.ts";
import type { Renderer } from "../rendering/renderer.ts";

export const renderFolder: Renderer = async (folder, context) => {
  const { body, next, data } = await renderChildren(folder, context);
  return {
    body: folder.hasChildren ? body : nothingYet("There is nothing here yet."),
    next,
    data: { "@type": "CollectionPage", ...data },
  };
};
