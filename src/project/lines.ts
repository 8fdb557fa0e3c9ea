// Requirement lines, from the pieces that the tools' tables hold, and with a project's extras.
import { textsAt } from '../documents/document.js';
import { both, evaluate, type Marker } from '../requirements/markers.js';
import { formatExtras, formatRequirement, parseRequirement } from '../requirements/requirement.js';
import { normalizeName } from '../text.js';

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

/** The lines that apply with no extra, as they are written unless they speak of one. */
function baseLines(lines: string[]): string[] {
  return lines.flatMap((line) => {
    if (!mentionsExtra(line)) return [line];
    const requirement = parseRequirement(line);
    const rest = requirement ? evaluate(requirement.marker, { extra: '' }) : false;
    if (!requirement || rest === false) return [];
    return [formatRequirement({ ...requirement, marker: rest === true ? undefined : rest })];
  });
}

/** The lines that the last extra in `chain` adds where `condition` holds. It may ask for others of its package. */
function linesOfExtra(ownName: string, lines: string[], chain: string[], condition?: Marker): string[] {
  const extra = chain.at(-1) ?? '';
  return lines.filter(mentionsExtra).flatMap((line) => {
    const requirement = parseRequirement(line);
    if (!requirement) return [line]; // It is refused later, with its reason.
    const rest = evaluate(requirement.marker, { extra });
    if (rest === false) return [];
    const marker = both(condition, rest === true ? undefined : rest);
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
