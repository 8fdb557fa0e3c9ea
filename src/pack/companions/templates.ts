import { readToolFile } from '../../system/installation.js';

// One pass, so that a value which looks like a placeholder stays text.
export function fillTemplate(template: string, values: Record<string, string>): string {
  return readToolFile(`launcher-templates/${template}`).replace(/@([A-Z_]+)@/g, (_, key: string) => values[key] ?? '');
}
