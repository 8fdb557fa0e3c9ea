// The settings that take the place of a build with PyInstaller.
import { readFileSync } from 'node:fs';
import path from 'node:path';
import { parseIcon } from '../formats/documents/icon.js';
import { whyNotPortable } from '../system/file-names.js';
import { statOf } from '../system/paths.js';
import { type Candidate, candidateFor, candidatePrograms } from './code/programs.js';
import { type Study, studyProgram, USUAL_HINTS } from './code/study.js';
import { desktopOffers, type IsIgnored, isLeftOutBy, topmostLeftOut } from './offers.js';
import type { FrozenBuild } from './pyinstaller/find.js';
import type { Setting } from './setting-lines.js';
import { desktopSchema } from './settings/desktop-schema.js';

/** The script that PyInstaller builds comes first. */
export function likelyPrograms(folder: string, build: FrozenBuild | undefined): Candidate[] {
  const candidates = candidatePrograms(folder);
  if (!build?.script) return candidates;
  return [candidateFor(folder, build.script), ...candidates.filter(({ file }) => file !== build.script)];
}

export function studyWith(
  folder: string,
  program: Candidate,
  build: FrozenBuild | undefined,
  isIgnored: IsIgnored,
): Study {
  if (!build) return studyProgram(folder, program);
  const leftOut = build.data.filter(isLeftOutBy(isIgnored)).map((name) => topmostLeftOut(name, isIgnored));
  const importRoots = [...build.importRoots, ...USUAL_HINTS.importRoots];
  return studyProgram(folder, program, { data: build.data, leftOut: [...new Set(leftOut)], importRoots });
}

/** By default PyInstaller names a program after its script, which says nothing if that is main.py. */
export function nameFrom(build: FrozenBuild | undefined): string | undefined {
  const name = build && (build.name ?? path.parse(build.script ?? '').name);
  return name && !whyNotPortable(name) && !/^(_*main_*|app|run|gui|cli)$/i.test(name) ? name : undefined;
}

export function usableIcon(folder: string, { icons }: FrozenBuild): string | undefined {
  const isIcon = (file: string): boolean => Boolean(statOf(file)?.isFile() && parseIcon(readFileSync(file)));
  return icons.find((name) => isIcon(path.join(folder, name)));
}

/** What to offer for the program's looks and its files. `basedir` is the pack's root. */
export function shippingOffers(
  folder: string,
  study: Study | undefined,
  build: FrozenBuild | undefined,
  isIgnored: IsIgnored,
  basedir = '.',
): Setting[] {
  const byCode = study ? desktopOffers(study, isIgnored, basedir) : [];
  if (!build) return byCode;
  const offers: Setting[] = [
    {
      key: ['standalone'],
      value: true,
      why: 'Users can go on getting an executable with Python inside, for each system.',
    },
  ];
  const icon = usableIcon(folder, build);
  if (icon) offers.push({ key: ['icon'], value: path.posix.relative(basedir, icon), why: 'It can keep its icon.' });
  if (build.hasConsole) return [...offers, ...byCode];
  const why = "It can go on opening no console, and gets an entry in its users' menu.";
  const id = build.bundleId;
  if (id && desktopSchema.safeParse({ id }).success) return [...offers, { key: ['desktop', 'id'], value: id, why }];
  return [...offers, { key: ['desktop'], value: true, why }];
}
