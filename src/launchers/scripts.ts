import type { Description, Download } from '../pyz/metadata.js';
import { readToolFile } from '../system/installation.js';
import { effectiveMinimum, type Platform, PLATFORMS, type System, systemOf } from '../targets.js';

const NEWEST_MINOR_SOUGHT = 20;

const MACHINE_NAMES: Record<Platform, string> = {
  'linux-x64': 'linux-x86_64',
  'linux-arm64': 'linux-aarch64',
  'macos-x64': 'macos-x86_64',
  'macos-arm64': 'macos-arm64',
  'windows-x64': 'AMD64',
  'windows-arm64': 'ARM64',
};

export function pythonDownloads({ python }: Description, system: System): (Download & { machine: string })[] {
  return PLATFORMS.filter((platform) => systemOf(platform) === system).flatMap((platform) => {
    const download = python?.download[platform];
    return download ? [{ ...download, machine: MACHINE_NAMES[platform] }] : [];
  });
}

/** The name, in a launcher archive, of an interpreter that came from a file in the project. */
export function carriedPythonName({ sha256 }: Download): string {
  return `python-${sha256.slice(0, 20)}`;
}

// One pass, so that a value which looks like a placeholder stays text.
function fill(template: string, values: Record<string, string>): string {
  return readToolFile(`launcher-templates/${template}`).replace(/@([A-Z_]+)@/g, (_, key: string) => values[key] ?? '');
}

function shellQuote(text: string): string {
  return `'${text.replaceAll("'", "'\\''")}'`;
}

export function shellScript(description: Description, system: System): string {
  const minimum = effectiveMinimum(description['minimum-python']);
  const minors = Array.from(
    { length: NEWEST_MINOR_SOUGHT - (minimum[1] ?? 0) + 1 },
    (_, index) => NEWEST_MINOR_SOUGHT - index,
  );
  const downloads = pythonDownloads(description, system).map(
    (item) =>
      `${item.machine}) sha256=${item.sha256} file=${carriedPythonName(item)} url=${shellQuote(item.url ?? '')} ;;`,
  );
  return fill('start.sh', {
    NAME: shellQuote(description.name),
    MINIMUM: minimum.join('.'),
    RESOURCES: system === 'macos' ? '../Resources' : '.',
    TERMINAL: String(description.desktop?.terminal ?? true),
    VERSIONED: minors.map((minor) => `python3.${minor}`).join(' '),
    DOWNLOADS: downloads.join('\n'),
  });
}

export function batchScript(description: Description): string {
  const minimum = effectiveMinimum(description['minimum-python']);
  const downloads = pythonDownloads(description, 'windows').flatMap(({ machine, sha256, url = '' }) =>
    [`sha=${sha256}`, `url=${url.replaceAll('%', '%%')}`].map(
      (assignment) => `if "%PROCESSOR_ARCHITECTURE%"=="${machine}" set "pyempaq_${assignment}"`,
    ),
  );
  const script = fill('start.cmd', {
    MINIMUM: minimum.join('.'),
    MINIMUM_TUPLE: minimum.join(', '),
    TERMINAL: String(description.desktop?.terminal ?? true),
    DOWNLOADS: downloads.join('\n'),
  });
  return script.replaceAll('\n', '\r\n');
}
