// Fills in the launchers and the installers of launcher-templates/.
import { fileName } from '../../formats/release-files.js';
import { ANY_PYTHON, describeRange, fittingMinors, releasedPythons } from '../../formats/versions/python-range.js';
import { assetName } from '../../system/file-names.js';
import { DEFAULT_RUNNERS, type Platform, PLATFORMS, type System, systemOf } from '../../system/targets.js';
import { shellQuote } from '../../system/text.js';
import { type Description, type Download, type Published, pythonsOf } from '../pyz/metadata.js';
import type { Member } from '../pyz/write.js';
import { ANSWER, DIGEST_TEST, MIRROR_TEST, PROBE, REPORT_PATH } from './python-snippets.js';
import { fillTemplate } from './templates.js';

const NEWEST_MINOR_SOUGHT = 20;
const POSIX_SYSTEMS: System[] = ['linux', 'macos'];
const PRINTABLE_ASCII = /^[ -~]*$/;

const MACHINE_NAMES: Record<Platform, string> = {
  'linux-x64': 'linux-x86_64',
  'linux-arm64': 'linux-aarch64',
  'macos-x64': 'macos-x86_64',
  'macos-arm64': 'macos-arm64',
  'windows-x64': 'AMD64',
  'windows-arm64': 'ARM64',
};

/** `machine` is the platform as a script finds it spelled. */
type MachineDownload = Download & { machine: string };

export function pythonDownloads({ python }: Description, systems: System[]): MachineDownload[] {
  const downloads: MachineDownload[] = [];
  for (const system of systems) {
    for (const platform of PLATFORMS) {
      const download = python?.download[platform];
      if (download && systemOf(platform) === system) downloads.push({ ...download, machine: MACHINE_NAMES[platform] });
    }
  }
  return downloads;
}

/** For a script that has no launcher archive around it, and so no Python that came from a file in the project. */
function downloadsByUrl(description: Description, systems: System[]): MachineDownload[] {
  return pythonDownloads(description, systems).filter(({ url }) => url);
}

/** The name, in a launcher archive, of an interpreter that came from a file in the project. */
export function carriedPythonName({ sha256 }: Download): string {
  return `python-${sha256.slice(0, 20)}`;
}

/**
 * Drops the script's variables, so that a program does not inherit them. The rest of the same line can still use them,
 * since cmd fills in a line's variables before it runs the line.
 */
const LEAVE_VARIABLES = 'endlocal & setlocal DisableDelayedExpansion';

const MIRROR_RULE = "PYEMPAQ_RELEASE_MIRROR must be a folder's URL, with https, or with http on loopback.";

/** The newest Python that has the lock's wheels on these systems, if a newer one fits and lacks some. */
function newestWithWheels(description: Description, systems: System[]): string | undefined {
  const platforms = Object.values(DEFAULT_RUNNERS).filter((platform) => systems.includes(systemOf(platform)));
  const fitting = releasedPythons(pythonsOf(description));
  const hasWheels = (python: string, platform: Platform): boolean => {
    const served = description['pythons-with-wheels'][platform];
    return served === undefined || served.some((minor) => minor.join('.') === python);
  };
  const newest = fitting.findLast((python) => platforms.every((platform) => hasWheels(python, platform)));
  return newest === fitting.at(-1) ? undefined : newest;
}

function needsOf(description: Description, systems: System[]): string {
  let needs = `Python ${describeRange(pythonsOf(description))}`;
  if (description.modules.length > 0) needs += ` with ${description.modules.join(' and ')}`;
  const best = newestWithWheels(description, systems);
  if (best) needs += `, ideally ${best}`;
  return needs;
}

/** As in "python3.20 python3.19", down to the oldest. */
function versionedCommands(): string {
  const minors = fittingMinors(ANY_PYTHON).filter(([, minor = 0]) => minor <= NEWEST_MINOR_SOUGHT);
  const commands = minors.map((minor) => `python${minor.join('.')}`);
  return commands.reverse().join(' ');
}

/** One branch of a shell's `case`. */
function shellDownloadLine(download: MachineDownload): string {
  const { machine, sha256, url = '', path = '' } = download;
  const place = `url=${shellQuote(url)} mirrored=${shellQuote(path)}`;
  return `  ${machine}) sha256=${sha256} file=${carriedPythonName(download)} ${place} ;;`;
}

/** The part of a shell script that finds or fetches a Python. */
function shellFunctions(description: Description, systems: System[], downloads: MachineDownload[]): string {
  return fillTemplate('python.sh', {
    COMMON: fillTemplate('common.sh', {}),
    NEEDS: needsOf(description, systems),
    PROBE,
    VERSIONED: versionedCommands(),
    DOWNLOADS: downloads.map(shellDownloadLine).join('\n'),
  });
}

function batchText(text: string): string {
  return text.replaceAll('%', '%%');
}

function batchDownloadLines({ machine, sha256, url = '', path = '' }: MachineDownload): string[] {
  const assignments = [`sha=${sha256}`, `url=${url}`, `mirrored=${path}`];
  return assignments.map(
    (assignment) => `if "%PROCESSOR_ARCHITECTURE%"=="${machine}" set "pyempaq_${batchText(assignment)}"`,
  );
}

/** The part of a batch script that finds or fetches a Python. */
function batchLabels(description: Description, downloads: MachineDownload[]): string {
  return fillTemplate('python.cmd', {
    NEEDS: needsOf(description, ['windows']),
    PROBE,
    REPORT_PATH,
    DOWNLOADS: downloads.flatMap(batchDownloadLines).join('\n'),
  });
}

function withCrlf(text: string): string {
  return text.replaceAll('\n', '\r\n');
}

function hasTerminal({ desktop }: Description): boolean {
  return desktop?.terminal ?? true;
}

/** `resources` is the folder with the pack, as seen from the script's own. */
function shellStart(description: Description, resources: string, pythonFunctions: string): string {
  return fillTemplate('start.sh', {
    NAME: shellQuote(description.name),
    RESOURCES: resources,
    TERMINAL: String(hasTerminal(description)),
    PYTHON: pythonFunctions,
  });
}

/** For the launcher archive of Linux or macOS. */
export function shellLauncher(description: Description, system: System): string {
  const functions = shellFunctions(description, [system], pythonDownloads(description, [system]));
  return shellStart(description, system === 'macos' ? '../Resources' : '.', functions);
}

/** For a script that serves Linux and macOS alike, and has no archive around it. */
function posixFunctions(description: Description): string {
  return shellFunctions(description, POSIX_SYSTEMS, downloadsByUrl(description, POSIX_SYSTEMS));
}

/** For the launcher archive of Windows. */
export function batchLauncher(description: Description): string {
  const script = fillTemplate('start.cmd', {
    TERMINAL: String(hasTerminal(description)),
    LEAVE_VARIABLES,
    PYTHON: batchLabels(description, pythonDownloads(description, ['windows'])),
  });
  return withCrlf(script);
}

function batchFinder(description: Description): string {
  const script = fillTemplate('find-python.cmd', {
    ANSWER,
    PYTHON: batchLabels(description, downloadsByUrl(description, ['windows'])),
  });
  return withCrlf(script);
}

/** Under which a pasted line saves the installer for Windows. It has no character that a shell would read. */
export function savedInstallerName(name: string): string {
  return assetName(fileName(name, 'cmd'));
}

export function shellInstaller(description: Description, { url, manifest, pack, cmd }: Published): string {
  return fillTemplate('install.sh', {
    NAME: shellQuote(description.name),
    RELEASES: shellQuote(url),
    MANIFEST: shellQuote(manifest),
    PACK: shellQuote(pack),
    CMD: shellQuote(cmd),
    SAVED_CMD: shellQuote(savedInstallerName(description.name)),
    MIRROR_TEST,
    MIRROR_RULE,
    DIGEST_TEST,
    PYTHON: posixFunctions(description),
  });
}

export function batchInstaller(description: Description, { url, manifest, pack }: Published): string {
  const setName = `set "pyempaq_name=${batchText(description.name)}"`;
  // cmd reads a script in the console's code page.
  const inUtf8 = [
    `for /f "tokens=2 delims=:." %%C in ('chcp') do set "pyempaq_page=%%C"`,
    'chcp 65001 >nul',
    setName,
    'chcp %pyempaq_page% >nul',
  ];
  const script = fillTemplate('install.cmd', {
    SET_NAME: PRINTABLE_ASCII.test(setName) ? setName : inUtf8.join('\n'),
    RELEASES: batchText(url),
    MANIFEST: batchText(manifest),
    PACK: batchText(pack),
    MIRROR_TEST,
    MIRROR_RULE,
    DIGEST_TEST,
    LEAVE_VARIABLES,
    PYTHON: batchLabels(description, downloadsByUrl(description, ['windows'])),
  });
  return withCrlf(script);
}

/** Every pack carries these two, for a linked command whose Python is gone. */
export function launcherMembers(description: Description): Member[] {
  return [
    { name: 'launchers/find-python.cmd', content: Buffer.from(batchFinder(description)) },
    { name: 'launchers/start.sh', content: Buffer.from(shellStart(description, '.', posixFunctions(description))) },
  ];
}
