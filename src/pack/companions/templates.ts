import { readToolFile } from '../../system/installation.js';

const PLACEHOLDER = /@([A-Z_]+)@/g;

/** Every placeholder must have a value, and every value a placeholder. */
export function fillTemplate(template: string, values: Record<string, string>): string {
  const unused = new Set(Object.keys(values));
  // One pass, so that a value which looks like a placeholder stays text.
  const filled = readToolFile(`launcher-templates/${template}`).replace(PLACEHOLDER, (placeholder, key: string) => {
    const value = values[key];
    if (value === undefined) throw new Error(`${template} has ${placeholder}, which is given no value`);
    unused.delete(key);
    return value;
  });
  if (unused.size > 0) throw new Error(`${template} has no placeholder for ${[...unused].join(', ')}`);
  return filled;
}
