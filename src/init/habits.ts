// What `init` says of habits that work otherwise in a pack: those of a frozen program, and a .env file.
import path from 'node:path';
import { type FrozenTest, readAsUnfrozen } from '../project/code/frozen-tests.js';
import type { Study } from '../project/code/study.js';
import { likelyPrograms, studyWith, usableIcon } from '../project/from-pyinstaller.js';
import { findFrozenBuild, type FrozenBuild } from '../project/pyinstaller/find.js';
import { displayPath } from '../system/paths.js';
import { firstFew, indent, quote } from '../system/text.js';

const GUIDE = 'https://github.com/pyempaq/action/blob/v1/docs/moving-from-pyinstaller.md';
const MOST_TESTS = 50;
// With no path among its arguments.
const LOADS_USUAL_DOTENV = /^[^#\n]*\bload_dotenv\((\s*(find_dotenv\(\)|(override|verbose) *= *\w+),?)*\s*\)/m;
const USERS_DOTENV = 'load_dotenv(os.path.join(os.environ.get("PYEMPAQ_CALLER_DIR", "."), ".env"))';

/** By their names in a .spec file. The rest only steer PyInstaller's own work, as `upx` and `onefile` do. */
const OTHER_SETTINGS: Record<string, string> = {
  hiddenimports:
    'Hidden imports need no list, since packages are installed whole. Each such package must be among the dependencies.',
  excludes: 'To leave out a package or some of its files, set "omit".',
  runtime_hooks: 'Runtime hooks are not run. Import their code at the top of the script.',
  splash: 'There is no splash picture. The first start shows a progress window, and pyi_splash cannot be imported.',
  uac_admin: 'The executable does not ask for the rights of an administrator. The program has to do that itself.',
  manifest: 'The executable has a manifest of ours, and takes no other.',
  version: 'The executable takes its properties from "name", "version" and "desktop.publisher".',
  info_plist: 'The keys of info_plist go under "desktop.info-plist".',
  codesign_identity: 'Nothing is signed when packing.',
  entitlements_file: 'Entitlements need a signature, and nothing is signed when packing.',
  key: 'The code is not encrypted.',
};

function describeBuild(folder: string, build: FrozenBuild): string {
  const aboutLists = {
    data: "It adds LIST. A pack takes a project's files where they lie.",
    moved: 'PyInstaller put LIST in another folder. The program must now look where it does in your checkout.',
    notFound: 'It also adds LIST, which cannot be found in the project. A dependency brings its own files.',
    otherScripts: 'The project also builds LIST. A pack runs one script, or the commands of a package.',
  };
  const lines: string[] = [];
  for (const [key, sentence] of Object.entries(aboutLists)) {
    const names = build[key as keyof typeof aboutLists];
    if (names.length > 0) lines.push(sentence.replace('LIST', () => firstFew(names.map(quote), 5)));
  }
  if (build.others.includes('icon') && !usableIcon(folder, build)) {
    lines.push('Its icon cannot be taken over. Give "icon" a PNG or an .ico file in the project.');
  }
  for (const [name, sentence] of Object.entries(OTHER_SETTINGS)) {
    if (build.others.includes(name)) lines.push(sentence);
  }
  lines.push(`For all that changes, see ${GUIDE}`);
  const script = build.script ?? 'a script whose name only a run could tell';
  return `${displayPath(path.join(folder, build.file))} has PyInstaller build ${script}.\n${indent(lines.join('\n'))}`;
}

function describeOutcome({ outcome, goesOnAt }: FrozenTest, codeAt: (line: number) => string): string {
  if (outcome === 'raises') {
    return 'If this is reached, it raises an error. For the folder of this file, write os.path.dirname(os.path.abspath(__file__)).';
  }
  if (outcome === 'open') return 'The rest of this test decides.';
  if (outcome === 'default') return 'getattr gives its last argument.';
  const answer = outcome === 'caught' ? 'This raises an error, which is caught' : `The test is ${outcome}`;
  return goesOnAt === undefined ? `${answer}.` : `${answer}, so line ${goesOnAt} runs: ${codeAt(goesOnAt)}`;
}

function describeFrozenTests({ folder, sources }: Study): string[] {
  const { tests } = readAsUnfrozen(sources);
  if (tests.length === 0) return [];
  const places = tests.slice(0, MOST_TESTS).map((test) => {
    const lines = sources.get(test.file)?.split('\n') ?? [];
    const codeAt = (line: number): string => lines[line - 1]?.trim().slice(0, 120) ?? '';
    const place = `${displayPath(path.join(folder, test.file))}:${test.line}: ${codeAt(test.line)}`;
    return `${place}\n${indent(describeOutcome(test, codeAt))}`;
  });
  if (tests.length > MOST_TESTS) places.push(`…and ${tests.length - MOST_TESTS} more.`);
  const heading =
    'A pack sets neither sys.frozen, sys._MEIPASS nor __compiled__, so the program runs as in your checkout:';
  return [`${heading}\n${indent(places.join('\n'))}`];
}

function describeDotenv({ sources }: Study): string[] {
  const [file] = [...sources].find(([, source]) => LOADS_USUAL_DOTENV.test(source)) ?? [];
  if (!file) return [];
  return [
    `${file} calls load_dotenv(), which looks for .env among the packed files. Yours is there only if "include" names it, and ` +
      `then anyone can read it. To take the one in the folder from which the user starts the program, call it like this:\n` +
      indent(USERS_DOTENV),
  ];
}

/** Paragraphs. `running` is the program that the project's settings name, if they do. */
export function describeHabits(folder: string, running: Study['program'] | undefined): string[] {
  const build = findFrozenBuild(folder);
  const program = running ?? likelyPrograms(folder, build)[0];
  const study = program && studyWith(folder, program, build, () => false);
  const ofBuild = build ? [describeBuild(folder, build)] : [];
  return study ? [...ofBuild, ...describeFrozenTests(study), ...describeDotenv(study)] : ofBuild;
}
