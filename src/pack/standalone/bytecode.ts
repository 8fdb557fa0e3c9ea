// Has python-packtime/bytecode.py compile what a first start imports. Bytecode is the same on every system.
import { copyFileSync, existsSync, mkdtempSync } from 'node:fs';
import path from 'node:path';
import { importsIn } from '../../formats/documents/python-imports.js';
import { asSentence } from '../../project/setting-lines.js';
import { firstOfEach } from '../../system/distinct.js';
import { toolPath } from '../../system/installation.js';
import { withoutJobSecrets } from '../../system/job-secrets.js';
import { PackError, UserError } from '../../system/problems.js';
import { runProgram } from '../../system/run-program.js';
import { hostPlatform, hostSystem, isOlder, minorOfSpelling } from '../../system/targets.js';
import { lastLines } from '../../system/text.js';
import { tableDownload } from '../contents/built-in-python.js';
import type { Download } from '../pyz/metadata.js';
import { ownSourcesIn } from '../survey/look.js';
import type { Surveyed } from '../survey/survey.js';
import { archiveOf, type ChosenPython, type StandaloneJob } from './choose-python.js';
import { interpreterPath } from './python-archive.js';

// An older Python writes a set's members in an order that changes from run to run.
const OLDEST_REPRODUCIBLE = [3, 11];

/** The paths of two archives. */
export interface Bytecode {
  /** A .tar.gz, which the starter unpacks over the Python. */
  standard: string;
  /** A zip, from which the runtime fills the virtualenv. */
  packages: string;
}

/** Never one from PATH, since the same input must give the same bytes. */
function compilerFor({ version, download }: ChosenPython, pythons: ChosenPython[]): Download | undefined {
  if (isOlder(minorOfSpelling(version), OLDEST_REPRODUCIBLE)) return undefined;
  const forThisMachine = pythons.find((python) => python.platform === hostPlatform() && python.version === version);
  if (forThisMachine) return forThisMachine.download;
  return download.path ? tableDownload(version, hostPlatform()) : undefined;
}

async function importsOf(holdings: Surveyed, { contents }: StandaloneJob): Promise<string[]> {
  const sources = await ownSourcesIn(holdings, contents.description.package?.name);
  const imports = sources.flatMap(importsIn);
  const names = imports.flatMap(({ module, names }) => [module, ...names.map((name) => `${module}.${name}`)]);
  return [...new Set(names)].sort();
}

async function runOrFail(command: string[], cwd: string, input = ''): Promise<void> {
  const { ok, output } = await runProgram(command, { cwd, input, env: withoutJobSecrets(process.env) });
  if (!ok) throw new PackError(lastLines(output, 1));
}

async function compileWith(compiler: Download, files: Surveyed[], job: StandaloneJob): Promise<Bytecode[]> {
  const folder = mkdtempSync(path.join(job.work, 'compiler-'));
  // Git's tar on Windows would take a drive's letter for a host, so it gets a plain name.
  copyFileSync(await archiveOf(compiler, hostPlatform(), job), path.join(folder, 'archive'));
  await runOrFail(['tar', '-xf', 'archive'], folder);
  const requests = [];
  for (const holdings of files) {
    requests.push({
      python: holdings.python.archive,
      wheels: holdings.wheels.map(({ file }) => file),
      imports: await importsOf(holdings, job),
      standard: path.join(folder, `${holdings.platform}.tar.gz`),
      packages: path.join(folder, `${holdings.platform}.zip`),
    });
  }
  const python = path.join(folder, interpreterPath(hostSystem()));
  await runOrFail([python, '-I', '-B', toolPath('python-packtime/bytecode.py')], folder, JSON.stringify(requests));
  if (!requests.every(({ packages }) => existsSync(packages))) throw new PackError('it has compiled nothing.');
  return requests.map(({ standard, packages }) => ({ standard, packages }));
}

/** By the files' platforms. A file that has none only starts more slowly the first time. */
export async function compileAhead(
  files: Surveyed[],
  pythons: ChosenPython[],
  job: StandaloneJob,
): Promise<Map<string, Bytecode>> {
  const bytecode = new Map<string, Bytecode>();
  for (const python of firstOfEach(pythons, ({ version }) => version)) {
    const compiler = compilerFor(python, pythons);
    if (!compiler) continue;
    const served = files.filter((_, index) => pythons[index]?.version === python.version);
    try {
      const made = await compileWith(compiler, served, job);
      for (const [index, { platform }] of served.entries()) bytecode.set(platform, made[index] as Bytecode);
    } catch (error) {
      if (!(error instanceof UserError)) throw error;
      const message = `the files with Python ${python.version} get no bytecode, as that cannot be run here: ${error.message}`;
      // One from the table should run. The project's own may be meant for other machines than this one.
      if (compiler.path) job.reporter.warn({ message });
      else job.reporter.info(asSentence(message));
    }
  }
  return bytecode;
}
