import { isShownAsPicture } from "../../commands/uploads/pictures.ts";
import { fileLink, fileSize, nothingYet } from "../rendering/fragments.ts";
import { html } from "../rendering/html.ts";
import type { Renderer } from "../rendering/renderer.ts";

export const renderDownload: Renderer = (download, context) => {
  const file = download.content?.body;
  if (!file) return { body: nothingYet("No file has been uploaded yet."), data: { "@type": "MediaObject" } };

  const { release } = download.properties;
  const url = context.urlOf(download, { file: "body" });
  const details = html`<dl class="details">
    ${typeof release === "string" && html`<dt>Release</dt><dd property="version">${release}</dd>`}
    <dt>Size</dt><dd property="contentSize">${fileSize(file.size)}</dd>
    <dt>Type</dt><dd property="encodingFormat">${file.mediaType}</dd>
    <dt>SHA-256</dt><dd><code property="sha256">${file.sha256}</code></dd>
  </dl>`;
  return {
    body: html`${isShownAsPicture(file.mediaType) && html`<p><img src="${url}" alt="${download.name}"></p>`}
      <p class="files">${fileLink(download, "body", file, context)}</p>
      <link property="contentUrl" href="${url}">
      ${!context.embedded && details}`,
    data: {
      "@type": "MediaObject",
      contentUrl: url,
      contentSize: fileSize(file.size),
      encodingFormat: file.mediaType,
      sha256: file.sha256,
      version: release,
    },
  };
};
