// All the files that one standalone file puts on its user's disk, and how its binaries link to each other.
import path from 'node:path';
import type { Binary } from '../../python-tools/binary-reader.js';
import type { System } from '../../system/targets.js';

export const PYTHON = 'Python';
export const PROJECT = 'the project';

export interface CarriedFile {
  /** As it lies in site-packages, in the project, or in the Python's archive. */
  name: string;
  /** Its package's normalized name, or PYTHON, or PROJECT. */
  owner: string;
  /** As it travels, which is compressed. */
  size: number;
  binary?: Binary;
}

export interface Carried {
  system: System;
  files: CarriedFile[];
  /** For each package, those that it requires. */
  requires: Record<string, string[]>;
}

export function baseName({ name }: Pick<CarriedFile, 'name'>): string {
  return path.posix.basename(name);
}

/** What Python imports, as opposed to a library or a program. */
export function isExtensionModule(file: CarriedFile): boolean {
  const name = baseName(file);
  return file.binary !== undefined && /\.(pyd|abi3t?\.so|cpython-[\w-]+\.so)$|^(?!lib).*\.so$/.test(name);
}

/** A link is followed by its file name alone. Whether the loader looks in that folder is the wheel's concern. */
export class Links {
  private readonly byName = new Map<string, CarriedFile[]>();

  constructor(private readonly carried: Carried) {
    for (const file of carried.files) {
      const key = this.keyOf(file.name);
      this.byName.set(key, [...(this.byName.get(key) ?? []), file]);
    }
  }

  private keyOf(link: string): string {
    const name = path.posix.basename(link);
    return this.carried.system === 'windows' ? name.toLowerCase() : name;
  }

  /** The carried files of that name. Those of the linking file's own package hide the others. */
  providersOf(link: string, from: CarriedFile): CarriedFile[] {
    if (link.startsWith('/')) return [];
    const all = this.byName.get(this.keyOf(link)) ?? [];
    const own = all.filter(({ owner }) => owner === from.owner);
    return own.length > 0 ? own : all;
  }

  /** These files, and all the carried ones that are loaded with them. */
  loadedWith(files: CarriedFile[]): Set<CarriedFile> {
    const loaded = new Set(files); // The loop also reaches what it adds.
    for (const file of loaded) {
      for (const link of file.binary?.links ?? []) {
        for (const provider of this.providersOf(link, file)) loaded.add(provider);
      }
    }
    return loaded;
  }
}
