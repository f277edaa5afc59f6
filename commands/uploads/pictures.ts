import type { Sharp } from "sharp";
import type { Refusal } from "../../domain/refusal.ts";
import { invalid } from "../../domain/refusal.ts";
import { KeyedMutex } from "../keyed-mutex.ts";

/** A phone's largest photograph has fewer. Decoding more would take gigabytes. */
const MOST_PIXELS = 120_000_000;
const PICTURE_HEAD_BYTES = 16;

/** By their first bytes, so that no other format, such as SVG, reaches a decoder. */
const SIGNATURES: Readonly<Record<string, RegExp>> = {
  "image/jpeg": /^ffd8ff/,
  "image/png": /^89504e470d0a1a0a/,
  "image/gif": /^47494638/,
  "image/webp": /^52494646.{8}57454250/,
  "image/avif": /^.{8}66747970617669(66|73)/,
  "image/heic": /^.{8}66747970(6865(69|76)(63|78)|6d(69|73)6631)/,
  "image/tiff": /^(49492a00|4d4d002a)/,
};

const UNREADABLE =
  "This picture cannot be read, so where it was taken cannot be removed from it. Save it as JPEG or PNG.";

/** One picture at a time, which leaves the other threads to the stores. */
const turns = new KeyedMutex();

export interface Picture {
  readonly data: Uint8Array;
  readonly mediaType: string;
}

export function pictureTypeOf(bytes: Uint8Array): string | undefined {
  const head = Buffer.from(bytes.subarray(0, PICTURE_HEAD_BYTES)).toString("hex");
  return Object.keys(SIGNATURES).find((type) => SIGNATURES[type]?.test(head));
}

/** The types that every browser shows. */
export function isShownAsPicture(mediaType: string): boolean {
  return /^image\/(png|jpeg|gif|webp|avif)$/.test(mediaType);
}

/** The picture upright, without what a camera noted in it. One that has no such notes comes back as it is. */
export function withoutMetadata(bytes: Uint8Array, field: string): Promise<Picture | Refusal> {
  return decode(bytes, field, { animated: true }, async (picture, mediaType) => {
    const { exif, xmp, iptc, comments } = await picture.metadata();
    if (!exif && !xmp && !iptc && !comments && mediaType !== "image/tiff") return { data: bytes, mediaType };
    const upright = picture.autoOrient().keepIccProfile();
    if (mediaType === "image/jpeg") upright.jpeg({ quality: 90 });
    return { data: await upright.toBuffer(), mediaType };
  });
}

/** As WebP, within a square of this many pixels. With `isCropped` it fills the square. */
export function shrunk(
  bytes: Uint8Array,
  field: string,
  pixels: number,
  { isCropped = false } = {},
): Promise<Picture | Refusal> {
  return decode(bytes, field, {}, async (picture) => {
    const size = { fit: isCropped ? "cover" : "inside", withoutEnlargement: !isCropped } as const;
    return {
      data: await picture.autoOrient().resize(pixels, pixels, size).webp().toBuffer(),
      mediaType: "image/webp",
    };
  });
}

async function decode(
  bytes: Uint8Array,
  field: string,
  options: { readonly animated?: boolean },
  work: (picture: Sharp, mediaType: string) => Promise<Picture>,
): Promise<Picture | Refusal> {
  const mediaType = pictureTypeOf(bytes);
  if (!mediaType) return invalid(field, "This is not a picture. Choose a JPEG, PNG, GIF or WebP file.");
  // Loaded on first use, since it takes a tenth of a second and most commands never need it.
  const { default: sharp } = await import("sharp");
  // Its cache would keep pictures in memory after their erasure.
  sharp.cache(false);
  return turns
    .take("", () =>
      work(sharp(bytes, { ...options, limitInputPixels: MOST_PIXELS, failOn: "error" }), mediaType),
    )
    .catch((error) =>
      invalid(
        field,
        /pixel limit/.test(String(error))
          ? `A picture has at most ${MOST_PIXELS / 1e6} megapixels.`
          : UNREADABLE,
      ),
    );
}
