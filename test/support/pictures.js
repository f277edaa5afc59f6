import sharp from "sharp";

export const PLACE = "Secret Street 7";

/** A JPEG as a phone takes it: lying on its side, with a note of which way is up, and of where it was taken. */
export function photograph(width = 1600, height = 1200) {
  return sharp({ create: { width, height, channels: 3, background: "#c84" } })
    .withExif({
      IFD0: { ImageDescription: PLACE },
      IFD3: { GPSLatitudeRef: "N", GPSLatitude: "51/1 30/1 3230/100" },
    })
    .withMetadata({ orientation: 6 })
    .jpeg()
    .toBuffer();
}

export async function metadataOf(response) {
  return sharp(Buffer.from(await response.arrayBuffer())).metadata();
}
