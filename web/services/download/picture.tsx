import { useQuery } from "@tanstack/react-query";
import type { ReactNode } from "react";
import type { ViewContext } from "../../../client/index.ts";

const PICTURE = /^image\/(png|jpeg|gif|webp|avif)$/;
const MOST_BYTES = 20_000_000;

/**
 * A preview, if the file is a picture. It is fetched here, since an `img` at the file's address would
 * go on showing the picture that it first found there, after the file has been replaced.
 */
export function Picture({ client, node, at }: Pick<ViewContext, "client" | "node" | "at">): ReactNode {
  const file = node.content?.body;
  const { data } = useQuery({
    queryKey: ["picture", file?.id],
    queryFn: async () => dataUrlOf(await (await client.content(node.id, { at })).blob()),
    enabled: file !== undefined && PICTURE.test(file.mediaType) && file.size <= MOST_BYTES,
    gcTime: 0,
  });
  return data && <img className="picture" src={data} alt={file?.fileName ?? node.name} />;
}

function dataUrlOf(blob: Blob): Promise<string> {
  return new Promise((resolve, reject) => {
    const reader = new FileReader();
    reader.onload = () => resolve(String(reader.result));
    reader.onerror = () => reject(reader.error);
    reader.readAsDataURL(blob);
  });
}
