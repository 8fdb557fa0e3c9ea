// What a project's folders alone say of the wheel that it would give.
import path from 'node:path';
import { namesIn, statOf } from '../../system/paths.js';

/** Whether some folder directly in `parent` holds a file of this name. */
export function someFolderHolds(parent: string, file: string): boolean {
  return namesIn(parent).some((name) => statOf(path.join(parent, name, file)));
}

/** A wheel with no commands runs such a module. */
export function hasMainModule(folder: string): boolean {
  return [folder, path.join(folder, 'src')].some((parent) => someFolderHolds(parent, '__main__.py'));
}
