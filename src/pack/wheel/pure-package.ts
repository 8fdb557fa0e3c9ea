// A wheel for all machines, whose files become the payload.
import { createWriteStream, mkdirSync } from 'node:fs';
import path from 'node:path';
import { pipeline } from 'node:stream/promises';
import type { Source } from '../../project/source.js';
import type { Entries } from '../select/entries.js';
import { commandsOf } from './commands.js';
import { completeSource, infoOf, type Needs, type Package } from './package.js';
import { withoutLocalPaths } from './portable.js';
import { hasExecutableMode, installedName, type Wheel } from './read.js';

/** The wheel's files as pip would lay them out. Its own dates and order do not reach the pack. */
export async function unpackWheel(wheel: Wheel, work: string): Promise<Entries> {
  const entries: Entries = new Map();
  const replaced = await withoutLocalPaths(wheel);
  const folder = path.join(work, 'unpacked');
  mkdirSync(folder);
  for (const [index, item] of wheel.items.entries()) {
    if (item.name.endsWith('/')) continue;
    const name = installedName(wheel, item);
    const executable = hasExecutableMode(item);
    const replacement = replaced.get(item.name);
    if (replacement) {
      entries.set(name, { kind: 'file', name, content: replacement, size: replacement.length, executable });
    } else {
      const file = path.join(folder, String(index));
      await pipeline(await item.open(), createWriteStream(file));
      entries.set(name, { kind: 'file', name, content: file, size: item.size, executable });
    }
  }
  return entries;
}

export function purePackage(given: Source, wheel: Wheel, entries: Entries, needs: Needs): Package {
  const commands = commandsOf(wheel, entries);
  const { source, command } = completeSource(given, { wheel, files: entries, commands, needs });
  return { source, entries, info: infoOf(wheel, entries, commands, command) };
}
