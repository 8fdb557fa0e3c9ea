// The lines that put Windows' C++ runtime into a standalone file.
import { addThis } from '../../project/setting-lines.js';
import type { Source } from '../../project/source.js';
import { firstFew } from '../../system/text.js';
import type { Target } from '../lock/targets.js';
import { CPP_RUNTIME_PACKAGE, type MissingLibrary } from './needs.js';
import { isCppRuntime } from './system-libraries.js';

// Each release has wheels for a few Pythons and no source, so a bare name would break the pack under the others.
const LAST_RELEASE_FOR: Record<string, string> = { '3.9': '14.42.34433', '3.10': '14.42.34433', '3.11': '14.44.35112' };
const FOR_LATER_PYTHONS = "==14.51.36231; python_version >= '3.12'";

export function describeCppRuntime(missing: MissingLibrary[], { python }: Target, source: Source): string[] {
  const parts = missing.filter(({ library }) => isCppRuntime(library));
  if (parts.length === 0) return [];
  const owners = firstFew([...new Set(parts.map(({ owner }) => owner))]);
  const libraries = firstFew([...new Set(parts.map(({ library }) => library))]);
  const last = LAST_RELEASE_FOR[python];
  const line = CPP_RUNTIME_PACKAGE + (last ? `==${last}; python_version == '${python}'` : FOR_LATER_PYTHONS);
  const advice = addThis(source.file, [{ key: ['platforms', 'windows', 'dependencies'], value: [line] }]);
  return [
    `a clean Windows lacks Microsoft's C++ runtime (${libraries}), which is needed by ${owners}. ` +
      `GitHub's runners have it, so no test shows that. To carry it in the file, ${advice}`,
  ];
}
