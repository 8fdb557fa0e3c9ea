import { randomBytes } from 'node:crypto';
import { read, ROOT, type Tree } from '../support/files.js';

/** Enough, and varied enough, for worker threads, cut files and stored pieces. */
export function largeTree(): Tree {
  const text = read(ROOT, 'package-lock.json');
  return {
    'noise.bin': randomBytes(2_000_000),
    'text.txt': text.repeat(9),
    'edge.bin': Buffer.alloc(1 << 20),
    empty: '',
  };
}
