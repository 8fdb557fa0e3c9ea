import { describeRange, releasedMinors } from '../../formats/versions/python-range.js';
import { hasTarget, type SystemSettings } from '../../project/source.js';
import { masked } from '../../system/credentials.js';
import { DEFAULT_RUNNERS, SYSTEMS } from '../../system/targets.js';
import { shellWord } from '../../system/text.js';
import { describeTested, type Description, pythonsOf } from './metadata.js';
import { describeNeeds } from './needs-in-words.js';

const LABEL_WIDTH = 'Dependencies:'.length;

type Fact = [label: string, value: string];

/** What follows "python" on the command line. */
function pythonArguments({ entrypoint, module, script = '' }: SystemSettings['exec']): string[] {
  if (entrypoint) return entrypoint;
  return module ? ['-m', module] : [script];
}

function commandOf(exec: SystemSettings['exec'], programs: string[]): string {
  if (exec.function) return `${exec.function}()`;
  const words = pythonArguments(exec);
  const program = programs.find((name) => words[0]?.endsWith(`.data/scripts/${name}`));
  return program ? `the program ${program}` : ['python', ...words].map(shellWord).join(' ');
}

function whatRuns({ exec }: SystemSettings, programs: string[]): string {
  if (!hasTarget(exec)) return 'the command that the first argument names';
  const command = commandOf(exec, programs);
  const defaults = exec['default-args'].map(shellWord).join(' ');
  return defaults ? `${command} (default arguments: ${defaults})` : command;
}

function whereItStarts({ exec }: SystemSettings): string {
  return exec.cwd === 'caller' ? "the user's current folder" : 'the unpacked project';
}

function dependenciesOf({ requirements, dependencies }: SystemSettings): string {
  const lines = [...dependencies, ...requirements.map((file) => `-r ${file}`)];
  return lines.length > 0 ? masked(lines.join(', ')) : 'none';
}

/** One fact if all systems agree, or else one for each. */
function bySystem({ systems }: Description, label: string, describe: (settings: SystemSettings) => string): Fact[] {
  const onLinux = describe(systems.linux);
  if (SYSTEMS.every((system) => describe(systems[system]) === onLinux)) return [[label, onLinux]];
  return SYSTEMS.map((system) => [`${label} (${system})`, describe(systems[system])]);
}

/** Empty unless some Python that fits lacks wheels on a platform of the default matrix. */
function pythonsWithWheels(description: Description): string {
  const fitting = releasedMinors(pythonsOf(description));
  const limited: string[] = [];
  for (const platform of Object.values(DEFAULT_RUNNERS)) {
    const served = description['pythons-with-wheels'][platform];
    if (!served || served.length >= fitting.length) continue;
    const versions = served.map((version) => version.join('.')).join(', ');
    limited.push(`${platform}: ${versions || 'none'}`);
  }
  return limited.join('; ');
}

/** A pack in words, for `inspect` and the job summary alike. */
export function factsOf(description: Description): Fact[] {
  const { bundle, tools, desktop, locked } = description;
  const tested = description['tested-pythons'];
  const commands = description.package?.commands ?? [];
  const programs = description.package?.programs ?? [];
  const builtFor = new Set(description['own-wheels'].map(({ system }) => system));
  const facts: Fact[] = [
    ['Version', description.version ?? ''],
    ...bySystem(description, 'Runs', (settings) => whatRuns(settings, programs)),
    ...bySystem(description, 'Starts in', whereItStarts),
    ['Commands', commands.length > 1 ? commands.join(', ') : ''],
    ['Python', describeRange(pythonsOf(description))],
    ['Built for', [...builtFor].sort().join('; ')],
    ['Tested on', tested ? describeTested(tested) : ''],
    ['Imports', description['imported-modules'].join(', ')],
    ...bySystem(description, 'Dependencies', dependenciesOf),
    ['Locked', locked ? 'yes, with hashes' : ''],
    ['Wheels for', pythonsWithWheels(description)],
    ['Offline on', Object.keys(bundle?.targets ?? {}).join(', ')],
    ['Standalone', description.standalone.map(({ file, python }) => `${file} (Python ${python})`).join(', ')],
    ...description.standalone.map((file): Fact => [file.platform, describeNeeds(file)]),
    ['Omits', description['omitted-files'].join(', ')],
    ['Keeps', description.keep.join(', ')],
    ['Tools', tools.map((tool) => tool.command).join(', ')],
    ['Updates from', description.publish?.url ?? ''],
    ['Notice', description['update-notice'] ? 'users are told of a new version' : ''],
    ['Menu entry', desktop?.name ?? ''],
  ];
  return facts.filter(([, value]) => value !== '');
}

export function factLines(facts: Fact[]): string[] {
  return facts.map(([label, value]) => {
    const heading = `${label}:`.padEnd(LABEL_WIDTH);
    return `${heading} ${value}`;
  });
}
