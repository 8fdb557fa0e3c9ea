import { ConfigError } from '../problems.js';
import { isMapping, subDocument } from './document.js';
import { type SmokeCase, smokeCases } from './smoke-schema.js';
import { validate } from './validate.js';
import { parseYaml } from './yaml-document.js';

/** A YAML list of cases, or any YAML document with such a list under `smoke`. */
export function parseCases(text: string, file: string): SmokeCase[] {
  const whole = parseYaml(text, file);
  const document = isMapping(whole.data) && 'smoke' in whole.data ? subDocument(whole, ['smoke']) : whole;
  if (!Array.isArray(document.data)) {
    throw new ConfigError({ ...document.locate([]), message: 'cases must be a list, such as "- args: [--version]".' });
  }
  return validate(smokeCases, document);
}
