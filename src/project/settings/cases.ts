import {
  type ConfigDocument,
  isMapping,
  type KeyPath,
  showPath,
  subDocument,
  valueAt,
} from '../../formats/documents/document.js';
import { parseYaml } from '../../formats/documents/yaml-document.js';
import { ConfigError, type Problem, type Reporter } from '../../system/problems.js';
import { quote } from '../../system/text.js';
import { type SmokeCase, smokeCases } from './smoke-schema.js';
import { type Finding, located, validate } from './validate.js';

const CHECKS = [
  ...['exit-code', 'keeps-running', 'stdout', 'stderr', 'serves', 'status', 'body'],
  ...['contains', 'not-contains', 'equals', 'matches'],
];

function emptyChecks(data: unknown, path: KeyPath): Finding[] {
  if (!isMapping(data)) return [];
  const checks = Object.entries(data).filter(([key]) => CHECKS.includes(key));
  return checks.flatMap(([key, value]): Finding[] => {
    const checkPath = [...path, key];
    if (value !== undefined) return emptyChecks(value, checkPath);
    const advice = 'Put text that is empty or starts with "#" in quotes.';
    return [{ path: checkPath, message: `"${showPath(checkPath)}" has no value, so it checks nothing. ${advice}` }];
  });
}

/** YAML reads `stdout: # Report` as a key without a value, and the case would pass unchecked. */
export function lostChecks(document: ConfigDocument, path: KeyPath): Problem[] {
  const cases = valueAt(document.data, path);
  if (!Array.isArray(cases)) return [];
  const findings = cases.flatMap((item, index) => emptyChecks(item, [...path, index]));
  return located(document, findings);
}

/** A YAML list of cases, or any YAML document with such a list under `smoke`. */
export function parseCases(text: string, file: string, reporter: Reporter): SmokeCase[] {
  const whole = parseYaml(text, file);
  const document = isMapping(whole.data) && 'smoke' in whole.data ? subDocument(whole, ['smoke']) : whole;
  if (!Array.isArray(document.data)) {
    throw new ConfigError({ ...document.locate([]), message: 'cases must be a list, such as "- args: [--version]".' });
  }
  const repeated = whole.repeatedKeys.map(({ key, ...position }) => ({
    ...position,
    message: `${quote(key)} is given twice, so one of them would be lost. Several texts go in one list, as in [a, b].`,
  }));
  const problems = [...repeated, ...lostChecks(document, [])];
  // A pyempaq.yaml with such slips still packs, with a warning. So it must run as cases too.
  const isProjectFile = valueAt(whole.data, ['exec']) !== undefined;
  if (problems.length > 0 && !isProjectFile) throw new ConfigError(problems);
  for (const problem of problems) reporter.warn(problem);
  return validate(smokeCases, document);
}
