// A program's icon, which is given as a PNG or as Windows' .ico.
import { PNG } from 'pngjs';
import { Data } from 'resedit';
import { isPng, PNG_HEADER_BYTES, pngWidth } from './png.js';

const ICO_START = '00000100';
const ICO_HEADER_BYTES = 6;
const ICO_ENTRY_BYTES = 16;
const PALETTE_SIZE_AT = 32;
const LARGEST_PALETTE = 256;
const BITMAP_DEPTHS = [1, 4, 8, 24, 32];
const OPAQUE = 255;

export interface Icon {
  /** For Linux and macOS. Of an .ico, this is its largest image. */
  png: Buffer;
  ico?: Buffer;
}

interface Image {
  width: number;
  bitsPerPixel: number;
  asPng(): Buffer;
}

/** A bitmap's rows run from the bottom up, and each is padded to four bytes. */
function rowOf(bitmap: ArrayBuffer, height: number, y: number): Buffer {
  const rowBytes = bitmap.byteLength / height;
  return Buffer.from(bitmap, (height - 1 - y) * rowBytes, rowBytes);
}

/** For pixels of up to a byte. The first lies in the highest bits. */
function valueAt(row: Buffer, x: number, bits: number): number {
  const firstBit = x * bits;
  const byte = row.readUInt8(Math.floor(firstBit / 8));
  return (byte >> (8 - bits - (firstBit % 8))) % 2 ** bits;
}

function colourAt(row: Buffer, x: number, { bitCount, colors }: Data.BitmapInfo): number[] {
  if (bitCount <= 8) {
    const { r = 0, g = 0, b = 0 } = colors[valueAt(row, x, bitCount)] ?? {};
    return [r, g, b];
  }
  const start = (x * bitCount) / 8;
  return [...row.subarray(start, start + 3)].reverse();
}

function bitmapAsPng({ bitmapInfo, pixels, masks }: Data.IconItem): Buffer {
  const { width, bitCount } = bitmapInfo;
  const height = bitmapInfo.height / 2; // It counts the mask's rows too.
  const png = new PNG({ width, height });
  for (let y = 0; y < height; y++) {
    const [row, maskRow] = [rowOf(pixels, height, y), rowOf(masks, height, y)];
    for (let x = 0; x < width; x++) {
      const byMask = valueAt(maskRow, x, 1) === 1 ? 0 : OPAQUE;
      const opacity = bitCount === 32 ? row.readUInt8(4 * x + 3) : byMask;
      png.data.set([...colourAt(row, x, bitmapInfo), opacity], 4 * (y * width + x));
    }
  }
  return PNG.sync.write(png);
}

function imageIn(content: Buffer): Image {
  if (isPng(content)) return { width: pngWidth(content), bitsPerPixel: 32, asPng: () => content };
  if (content.readUInt32LE(PALETTE_SIZE_AT) > LARGEST_PALETTE) throw new RangeError();
  const bitmap = Data.IconItem.from(new Uint8Array(content).buffer);
  const { width, height, bitCount, compression } = bitmap.bitmapInfo;
  if (width <= 0 || height <= 0 || compression !== 0 || !BITMAP_DEPTHS.includes(bitCount)) throw new RangeError();
  return { width, bitsPerPixel: bitCount, asPng: () => bitmapAsPng(bitmap) };
}

/** Throws if the file is damaged. */
function imagesIn(ico: Buffer): Image[] {
  return Array.from({ length: ico.readUInt16LE(4) }, (_, index) => {
    const entry = ICO_HEADER_BYTES + index * ICO_ENTRY_BYTES;
    const [size, offset] = [ico.readUInt32LE(entry + 8), ico.readUInt32LE(entry + 12)];
    if (offset + size > ico.length) throw new RangeError();
    return imageIn(ico.subarray(offset, offset + size));
  });
}

/** Undefined unless it is one. The content decides, since many a PNG is called .ico. */
export function parseIcon(content: Buffer): Icon | undefined {
  if (content.length >= PNG_HEADER_BYTES && isPng(content)) return { png: content };
  if (content.toString('hex', 0, 4) !== ICO_START) return undefined;
  try {
    const [best] = imagesIn(content).sort((a, b) => b.width - a.width || b.bitsPerPixel - a.bitsPerPixel);
    return best && { png: best.asPng(), ico: content };
  } catch {
    return undefined;
  }
}
