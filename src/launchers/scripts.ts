import { describeRange, fittingMinors } from '../config/python-range.js';
import { type Description, type Download, pythonsOf } from '../pyz/metadata.js';
import { readToolFile } from '../system/installation.js';
import { effectiveMinimum, type Platform, PLATFORMS, type System, systemOf, type Version } from '../targets.js';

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

/** Python code that exits with 42 under a Python that fits. It holds nothing that cmd or a shell reads in quotes. */
function fitTest(description: Description): string {
  const { minimum, maximum, excluded } = pythonsOf(description);
  const start = (version: Version): string => `list(sys.version_info[:${version.length}]), [${version.join(', ')}]`;
  const tests = [
    `operator.ge(${start(effectiveMinimum(minimum))})`,
    ...(maximum.length > 0 ? [`operator.le(${start(maximum)})`] : []),
    ...excluded.map((version) => `operator.ne(${start(version)})`),
  ];
  return `import ${['operator', 'sys', ...description.modules].join(', ')}; sys.exit(42 * all([${tests.join(', ')}]))`;
}

function needsOf(description: Description): string {
  const modules = description.modules.length > 0 ? ` with ${description.modules.join(' and ')}` : '';
  return `Python ${describeRange(pythonsOf(description))}${modules}`;
}

export function shellScript(description: Description, system: System): string {
  const minors = fittingMinors(pythonsOf(description))
    .filter(([, minor = 0]) => minor <= NEWEST_MINOR_SOUGHT)
    .reverse();
  const downloads = pythonDownloads(description, system).map(
    (item) =>
      `${item.machine}) sha256=${item.sha256} file=${carriedPythonName(item)} url=${shellQuote(item.url ?? '')} ;;`,
  );
  return fill('start.sh', {
    NAME: shellQuote(description.name),
    NEEDS: needsOf(description),
    FIT_TEST: fitTest(description),
    RESOURCES: system === 'macos' ? '../Resources' : '.',
    TERMINAL: String(description.desktop?.terminal ?? true),
    VERSIONED: minors.map((minor) => `python${minor.join('.')}`).join(' '),
    DOWNLOADS: downloads.join('\n'),
  });
}

export function batchScript(description: Description): string {
  const downloads = pythonDownloads(description, 'windows').flatMap(({ machine, sha256, url = '' }) =>
    [`sha=${sha256}`, `url=${url.replaceAll('%', '%%')}`].map(
      (assignment) => `if "%PROCESSOR_ARCHITECTURE%"=="${machine}" set "pyempaq_${assignment}"`,
    ),
  );
  const script = fill('start.cmd', {
    NEEDS: needsOf(description),
    FIT_TEST: fitTest(description),
    TERMINAL: String(description.desktop?.terminal ?? true),
    DOWNLOADS: downloads.join('\n'),
  });
  return script.replaceAll('\n', '\r\n');
}
