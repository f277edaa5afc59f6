import { Type } from "typebox";

// What a route that answers with `sendContent` or `sendExport` adds to its declaration.

const text = (description: string) => Type.String({ description });
const NO_BODY = { mediaTypes: [] };

const conditions = {
  "If-None-Match": text("ETags, or *. A match is answered with 304."),
  "If-Match": text("ETags, or *. Without a match, the request is refused with 412."),
};
const disposition = { "Content-Disposition": text("For a file, the name to save it under.") };

export const AS_EXPORT = { headers: conditions, answerHeaders: disposition, also: { 304: NO_BODY } };

export const AS_CONTENT = {
  headers: {
    Range: text("One range of bytes, such as bytes=0-99. One that starts past the end is refused with 416."),
    "If-Range": text("An ETag. If it is not the present one, the whole content is sent."),
    ...conditions,
  },
  answerHeaders: {
    ...disposition,
    ETag: text("The content's SHA-256, in quotes."),
    "Accept-Ranges": text("bytes"),
    "Content-Range": text("With 206: which bytes these are."),
  },
  also: { 206: { mediaTypes: ["*/*"] }, 304: NO_BODY },
};
