import { readFileSync } from 'node:fs';
import path from 'node:path';
import { pngWidth } from '../../src/formats/documents/png.js';
import { ROOT } from '../support/files.js';

export const PNG_ICON = readFileSync(path.join(ROOT, 'examples/stopwatch/icon.png'));

function numbers(bytesEach: number, ...values: number[]): Buffer {
  const bytes = Buffer.alloc(bytesEach * values.length);
  values.forEach((value, index) => bytes.writeUIntLE(value, index * bytesEach, bytesEach));
  return bytes;
}

/** Two by two pixels. The rows are in hex, from the bottom up. The mask hides the pixel at the bottom right. */
export function bitmap(bits: number, rows: string, palette = ''): Buffer {
  const header = [numbers(4, 40, 2, 4), numbers(2, 1, bits), numbers(4, 0, 0, 0, 0, palette.length / 8, 0)];
  return Buffer.concat([...header, Buffer.from(`${palette}${rows}4000000000000000`, 'hex')]);
}

export function icoOf(...images: Buffer[]): Buffer {
  let offset = 6 + 16 * images.length;
  const entries = images.map((image) => {
    const side = image === PNG_ICON ? pngWidth(image) % 256 : 2;
    offset += image.length;
    return Buffer.concat([
      numbers(1, side, side, 0, 0),
      numbers(2, 1, 32),
      numbers(4, image.length, offset - image.length),
    ]);
  });
  return Buffer.concat([numbers(2, 0, 1, images.length), ...entries, ...images]);
}

export const SMALL_BITMAP = bitmap(32, 'ff0000ff00000000' + '0000ffffff0000ff');
export const ICO_ICON = icoOf(SMALL_BITMAP, PNG_ICON);
