import { parseCases } from '../config/cases.js';
import { readConfigText } from '../config/read-text.js';
import type { Reporter } from '../problems.js';
import { resultAsText, type SmokeResult } from '../smoke/results.js';
import { findSubjects, smoke } from '../smoke/smoke.js';
import { print, printJson } from './terminal.js';

interface SmokeOptions {
  python?: string[];
  cases?: string;
  json?: boolean;
  quiet?: boolean;
}

export async function smokeCommand(file: string, options: SmokeOptions, reporter: Reporter): Promise<number> {
  const cases =
    options.cases === undefined ? undefined : parseCases(readConfigText(options.cases), options.cases, reporter);
  const results: SmokeResult[] = [];
  for (const python of await findSubjects(options.python ?? [])) {
    const result = await smoke(file, python, cases);
    results.push(result);
    if (!options.json && !(options.quiet && result.passed)) print(resultAsText(result));
  }
  const passed = results.every((result) => result.passed);
  if (options.json) printJson({ passed, results });
  return passed ? 0 : 1;
}
