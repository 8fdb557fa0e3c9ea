import { readConfigText } from '../formats/documents/read-text.js';
import { pack } from '../pack/pack.js';
import { loadSource } from '../project/load.js';
import { parseCases } from '../project/settings/cases.js';
import { refuseMissingPrevious } from '../smoke/journey/update.js';
import { checkAsText, headingOf, resultAsText, type SmokeResult, verdictAsText, waitAsText } from '../smoke/results.js';
import { findSubjects, smoke, type Subject, type Watcher } from '../smoke/smoke.js';
import type { Reporter } from '../system/problems.js';
import { withTemporaryFolder } from '../system/temporary.js';
import type { Options } from './command-line.js';
import { looksLikeSource } from './pack-or-source.js';
import { print, printJson, printVerdict } from './terminal.js';

/** A source is packed into `folder` first. */
async function packToTest(target: string, folder: string, reporter: Reporter): Promise<string> {
  if (!looksLikeSource(target)) return target;
  const result = await pack(loadSource(target, reporter), folder, reporter);
  return result.path;
}

function waitsWatcher(reporter: Reporter): Watcher {
  return { waiting: (text) => reporter.info(waitAsText(text)) };
}

/** Also prints each check as it ends. */
function liveWatcher(python: Subject, reporter: Reporter): Watcher {
  return {
    ...waitsWatcher(reporter),
    started: () => print(headingOf(python.version.join('.'), python.executable)),
    checked: (check) => printVerdict(checkAsText(check)),
  };
}

export async function smokeCommand(target: string, options: Options, reporter: Reporter): Promise<number> {
  const cases =
    options.cases === undefined ? undefined : parseCases(readConfigText(options.cases), options.cases, reporter);
  const { previous = 'none', 'download-python': downloadsPython = false } = options;
  refuseMissingPrevious(previous);
  const pythons = await findSubjects(options.python ?? []);
  const isLive = !options.json && !options.quiet;

  const results: SmokeResult[] = [];
  await withTemporaryFolder(async (folder) => {
    const pyz = await packToTest(target, folder, reporter);
    for (const python of pythons) {
      const watcher = isLive ? liveWatcher(python, reporter) : waitsWatcher(reporter);
      const result = await smoke(pyz, python, { cases, previous, downloadsPython }, watcher);
      results.push(result);
      if (isLive) verdictAsText(result).forEach(printVerdict);
      else if (!options.json && !result.passed) print(resultAsText(result));
    }
  });
  const passed = results.every((result) => result.passed);
  if (options.json) printJson({ passed, results });
  return passed ? 0 : 1;
}
