// The lines for `omit` that leave out what a Qt program does not use, on all its platforms at once.
import { escapePattern } from '../../system/wildcard.js';
import { alwaysStays, omitting } from '../lock/omit.js';
import { baseName, type CarriedFile } from './carried.js';
import { moduleOf, moduleOfFolder } from './qt.js';

const OFFERED_FOR = /^(PySide6|PyQt6)\//;
// A line that saves less on every platform is not worth reading.
const LEAST_SAVING_BYTES = 300_000;
const BEFORE_A_WORD = /(?<=[a-z])(?=[A-Z3])|(?<=3D)/;

/** One standalone file's files, less those that are omitted already. */
export interface Stock {
  files: CarriedFile[];
  unused: Set<CarriedFile>;
}

/** Patterns that cover this file, and are likely to cover its like in other releases and on other systems. */
function patternsFor(file: CarriedFile): string[] {
  const parts = escapePattern(file.name).split('/');
  const [root] = parts;
  const bundle = parts.findIndex((part) => /\.(framework|app)$/.test(part));
  const whole = bundle >= 0 ? parts.slice(0, bundle + 1) : parts;
  const folders = whole.slice(1, -1).map((_, index) => whole.slice(0, index + 2).join('/'));
  const folderNames = whole.slice(1, -1).map((name) => `${root}/**/${name}`);
  const top = { ...file, name: whole.join('/') };
  const words = moduleOf(top)?.split(BEFORE_A_WORD) ?? [];
  const families = words.map((_, index) => `${root}/**/*Qt*${words.slice(0, index + 1).join('')}*`);
  const [stem] = baseName(top).split(/\.|-\d/);
  const itself = [...whole.slice(0, -1), `${stem}*`].join('/');
  const kind = file.name.endsWith('.pyi') ? [`${root}/**/*.pyi`] : [];
  return [...folderNames, ...folders, ...families, ...kind, itself];
}

/** Those of Qt's packages in which no module is used anywhere, such as PySide6's add-ons. */
function unusedPackages(stocks: Stock[]): string[] {
  const isCode = (file: CarriedFile): boolean => file.binary !== undefined || moduleOfFolder(file) !== undefined;
  const owners = (isUsed: boolean): string[] =>
    stocks.flatMap(({ files, unused }) =>
      files.filter((file) => isCode(file) && unused.has(file) !== isUsed).map(({ owner }) => owner),
    );
  const used = new Set(owners(true));
  return [...new Set(owners(false))].filter((owner) => !used.has(owner));
}

function largestSaving(byStock: Set<CarriedFile>[], gone: Set<CarriedFile>): number {
  const sizeOf = (files: Set<CarriedFile>): number =>
    [...files].reduce((sum, file) => (gone.has(file) ? sum : sum + file.size), 0);
  return Math.max(...byStock.map(sizeOf));
}

/** For each pattern that might be offered, the unused files of each stock that it was made for. */
function candidatesIn(stocks: Stock[]): Map<string, Set<CarriedFile>[]> {
  const candidates = new Map<string, Set<CarriedFile>[]>();
  for (const [index, { unused }] of stocks.entries()) {
    for (const file of [...unused].filter(({ name }) => OFFERED_FOR.test(name) && !alwaysStays(name))) {
      for (const pattern of patternsFor(file)) {
        const byStock = candidates.get(pattern) ?? stocks.map(() => new Set<CarriedFile>());
        byStock[index]?.add(file);
        candidates.set(pattern, byStock);
      }
    }
  }
  return candidates;
}

export function offeredOmissions(stocks: Stock[]): string[] {
  const all = stocks.flatMap(({ files }) => files).filter(({ name }) => OFFERED_FOR.test(name));
  const packages = unusedPackages(stocks).filter((name) => all.some(({ owner }) => owner === name));
  const gone = new Set(all.filter(({ owner }) => packages.includes(owner)));
  const used = all.filter((file) => !gone.has(file) && !stocks.some(({ unused }) => unused.has(file)));
  const isHarmless = (pattern: string): boolean => {
    const omits = omitting([pattern]);
    return !used.some(({ name }) => omits(name));
  };
  const candidates = [...candidatesIn(stocks)].filter(
    ([pattern, byStock]) => largestSaving(byStock, gone) >= LEAST_SAVING_BYTES && isHarmless(pattern),
  );

  const patterns: string[] = [];
  while (true) {
    const savings = candidates.map(([pattern, byStock]) => ({ pattern, saving: largestSaving(byStock, gone) }));
    const [best] = savings.sort((a, b) => b.saving - a.saving);
    if (!best || best.saving < LEAST_SAVING_BYTES) return [...packages.sort(), ...patterns.sort()];
    patterns.push(best.pattern);
    const omits = omitting([best.pattern]);
    for (const file of all.filter(({ name }) => omits(name))) gone.add(file);
  }
}
