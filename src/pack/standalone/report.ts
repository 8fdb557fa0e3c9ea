// What the maintainer is told of each standalone file.
import { statSync } from 'node:fs';
import { formatSize } from '../../system/text.js';
import { packageOfWheel } from '../lock/wheels/fetch-wheels.js';
import { describeNeeds } from '../pyz/needs-in-words.js';
import type { StandaloneParts } from './gather.js';

const LARGEST_PARTS_SHOWN = 5;

function largestParts({ archive, wheels }: StandaloneParts): string {
  const parts = [
    { name: 'Python', file: archive },
    ...wheels.map(({ name, file }) => ({ name: packageOfWheel(name), file })),
  ];
  const sized = parts.map(({ name, file }) => ({ name, size: statSync(file).size }));
  const largest = sized.sort((a, b) => b.size - a.size).slice(0, LARGEST_PARTS_SHOWN);
  return largest.map(({ name, size }) => `${name} ${formatSize(size)}`).join(', ');
}

/** `file` is where it has been written. */
export function describeStandalone(parts: StandaloneParts, file: string): string {
  const size = `${parts.described.file} has ${formatSize(statSync(file).size)}: ${largestParts(parts)}.`;
  const needs = describeNeeds(parts.described);
  return needs ? `${size} It ${needs}.` : size;
}
