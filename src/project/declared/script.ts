// A script that describes itself in a "# /// script" block (PEP 723).
import { readStandardTable } from './pep621.js';
import type { Tool } from './tool.js';

export const script: Tool = {
  read: ({ kind, document }) => (kind === 'script' ? readStandardTable(document) : {}),
};
