// Requirement lines, from the pieces that the tools' tables hold, and with a project's extras.
import { textsAt } from '../../formats/documents/document.js';
import { both, evaluate, type Marker } from '../../formats/requirements/markers.js';
import {
  formatExtras,
  formatRequirement,
  parseRequirement,
  type Requirement,
} from '../../formats/requirements/requirement.js';
import { normalizeName } from '../../system/text.js';

/** The line, where its own marker and all of these hold. */
export function withMarkers(line: string, markers: (string | undefined)[]): string {
  const [requirement = '', own] = line.split(/;(.*)/s);
  const all = [own, ...markers].map((marker) => marker?.trim()).filter(Boolean);
  if (all.length === 0) return line;
  const condition = all.length === 1 ? all[0] : all.map((marker) => `(${marker})`).join(' and ');
  return `${requirement.trim()} ; ${condition}`;
}

export function nameWithExtras(name: string, table: unknown): string {
  return name + formatExtras(textsAt(table, 'extras'));
}

function mentionsExtra(line: string): boolean {
  return /;.*\bextra\b/.test(line);
}

/** The requirement with what is left of its marker once `extra` is known. Undefined if it does not apply then. */
function underExtra(requirement: Requirement, extra: string): Requirement | undefined {
  const rest = evaluate(requirement.marker, { extra });
  if (rest === false) return undefined;
  return { ...requirement, marker: rest === true ? undefined : rest };
}

/** The lines that apply with no extra, as they are written unless they speak of one. */
function baseLines(lines: string[]): string[] {
  const base: string[] = [];
  for (const line of lines) {
    if (!mentionsExtra(line)) {
      base.push(line);
      continue;
    }
    const requirement = parseRequirement(line);
    const applying = requirement && underExtra(requirement, '');
    if (applying) base.push(formatRequirement(applying));
  }
  return base;
}

/** The lines that the last extra in `chain` adds where `condition` holds. It may ask for others of its package. */
function linesOfExtra(ownName: string, lines: string[], chain: string[], condition?: Marker): string[] {
  const extra = chain.at(-1) ?? '';
  return lines.filter(mentionsExtra).flatMap((line) => {
    const requirement = parseRequirement(line);
    if (!requirement) return [line]; // It is refused later, with its reason.
    const applying = underExtra(requirement, extra);
    if (!applying) return [];
    const marker = both(condition, applying.marker);
    if (requirement.name !== normalizeName(ownName)) return [formatRequirement({ ...requirement, marker })];
    const further = requirement.extras.filter((item) => !chain.includes(item));
    return further.flatMap((item) => linesOfExtra(ownName, lines, [...chain, item], marker));
  });
}

/** The lines of the package `name` that apply with these extras, less their `extra` markers. */
export function linesWithExtras(name: string, lines: string[], extras: string[]): string[] {
  const ofExtras = extras.flatMap((extra) => linesOfExtra(name, lines, [extra]));
  return [...new Set([...baseLines(lines), ...ofExtras])];
}
