// What the header of a PNG file says.
const SIGNATURE = '89504e470d0a1a0a';
const WIDTH_AT = 16;
const HEIGHT_AT = 20;

/** A file must have this many bytes for its size to be read. */
export const PNG_HEADER_BYTES = 24;

export function isPng(bytes: Buffer): boolean {
  return bytes.toString('hex', 0, 8) === SIGNATURE;
}

export function pngWidth(png: Buffer): number {
  return png.readUInt32BE(WIDTH_AT);
}

export function pngHeight(png: Buffer): number {
  return png.readUInt32BE(HEIGHT_AT);
}
