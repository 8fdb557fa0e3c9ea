// The conductor of the survey: what each standalone file needs of its machine, and what it could do without.
import { mkdtempSync, writeFileSync } from 'node:fs';
import path from 'node:path';
import { listLines } from '../../project/settings/syntax.js';
import type { Source } from '../../project/source.js';
import { type BinaryReader, openBinaryReader } from '../../python-tools/binary-reader.js';
import { type Reporter, UserError, warnOfFirst } from '../../system/problems.js';
import { allOrFirstFailure } from '../../system/side-by-side.js';
import type { Version } from '../../system/targets.js';
import { firstFew, formatSize, indent, quote } from '../../system/text.js';
import { omittedPatterns, omitting } from '../lock/omit.js';
import type { Target } from '../lock/targets.js';
import { oldestSystemOf } from '../lock/wheels/choose-wheels.js';
import type { Description, SystemNeeds } from '../pyz/metadata.js';
import type { FileEntry } from '../select/entries.js';
import { type Carried, type CarriedFile, Links, PROJECT, PYTHON } from './carried.js';
import { describeCppRuntime } from './cpp-runtime.js';
import {
  carriedBy,
  type Holdings,
  isOnlyTried,
  ownerOf,
  ownSourcesIn,
  qtModulesImportedBy,
  qtModulesOfDependencies,
  sourcesIn,
  sourcesInPayload,
} from './look.js';
import { missingLibraries, startingBinaries, systemNeeds, type Usage } from './needs.js';
import { offeredOmissions, type Stock } from './offer.js';
import { isOfQt, modulesNamedIn, unusedOfQt } from './qt.js';

export interface SurveyJob {
  source: Source;
  description: Description;
  /** A folder for temporary files. */
  work: string;
  reporter: Reporter;
}

export interface Surveyed extends Holdings {
  target: Target;
}

export interface Survey {
  /** In the order of the files. */
  needs: SystemNeeds[];
  /** Lines for `omit`, with a sentence in front. Empty if there are none. */
  offer: string;
}

interface Findings {
  needs: SystemNeeds;
  stock: Stock;
  warnings: string[];
}

async function readerIfPossible({ work, reporter }: SurveyJob): Promise<BinaryReader | undefined> {
  try {
    return await openBinaryReader(work, reporter);
  } catch (error) {
    if (!(error instanceof UserError)) throw error;
    reporter.warn({ message: `it is not known which libraries the standalone files need, since ${error.message}` });
    return undefined;
  }
}

function pathOf({ content }: FileEntry, work: string): string {
  if (typeof content === 'string') return content;
  const file = path.join(mkdtempSync(path.join(work, 'binary-')), 'file');
  writeFileSync(file, content);
  return file;
}

/** Only the packages whose modules lack a library are read. */
async function withoutOnlyTried(
  roots: CarriedFile[],
  { wheels, payload }: Holdings,
  carried: Carried,
  links: Links,
): Promise<CarriedFile[]> {
  const suspects = roots.filter((root) => !isOfQt(root) && missingLibraries([root], carried, links).length > 0);
  const tried = new Set<CarriedFile>();
  for (const owner of new Set(suspects.map((root) => root.owner))) {
    const wheel = wheels.find((item) => ownerOf(item) === owner);
    let sources = wheel ? await sourcesIn(wheel) : [];
    if (owner === PROJECT) sources = sourcesInPayload(payload);
    for (const root of suspects) if (root.owner === owner && isOnlyTried(root, sources)) tried.add(root);
  }
  return roots.filter((root) => !tried.has(root));
}

/** A package may travel with a pure wheel too, for machines that are too old for its compiled one. */
function oldestSystemByPackage({ wheels, target }: Surveyed): Map<string, Version> {
  const withPure = wheels.filter(({ isPure }) => isPure).map(ownerOf);
  const compiled = wheels.filter((wheel) => !withPure.includes(ownerOf(wheel)));
  return new Map(compiled.map((wheel) => [ownerOf(wheel), oldestSystemOf(path.basename(wheel.file), target)]));
}

/** `imported` are those that the program cannot do without, and `named` all that it may use. */
async function qtModulesOf(holdings: Holdings, job: SurveyJob): Promise<{ imported: string[]; named: string[] }> {
  const sources = await ownSourcesIn(holdings, job.description.package?.name);
  const ownNames = sources.flatMap(modulesNamedIn);
  const named = [...ownNames, ...(await qtModulesOfDependencies(holdings.wheels))];
  // Many programs try several bindings, or leave their window to a dependency.
  const opensWindow = (ownNames.length > 0 ? ownNames : named).some((module) => /^(Gui|Widgets|Quick)$/.test(module));
  return { imported: [...qtModulesImportedBy(sources), ...(opensWindow ? ['Gui'] : [])], named };
}

async function surveyOne(holdings: Surveyed, read: BinaryReader | undefined, job: SurveyJob): Promise<Findings> {
  const carried = await carriedBy(holdings, read, (entry) => pathOf(entry, job.work));
  const links = new Links(carried);
  const omits = omitting(omittedPatterns(job.source.settings));
  const isOwn = (owner: string): boolean => [PYTHON, PROJECT, job.description.package?.name].includes(owner);
  const isOmitted = ({ name, owner }: CarriedFile): boolean => !isOwn(owner) && omits(name);

  const qt = carried.files.some(isOfQt) ? await qtModulesOf(holdings, job) : { imported: [], named: [] };
  const usage: Usage = { qtModules: qt.imported, standardModules: job.description['imported-modules'] };
  const candidates = startingBinaries(carried, links, usage).filter((file) => isOfQt(file) || !isOmitted(file));
  const roots = await withoutOnlyTried(candidates, holdings, carried, links);
  const needs = systemNeeds(holdings.platform, roots, oldestSystemByPackage(holdings), carried, links);

  const warnings = describeCppRuntime(missingLibraries(roots, carried, links), holdings.target, job.source);
  const lost = [...links.loadedWith(roots)].filter(isOmitted).map(({ name }) => quote(name));
  if (lost.length > 0) warnings.push(`"omit" leaves out ${firstFew(lost, 3)}, which the program loads.`);

  const unused = read && qt.named.length > 0 ? unusedOfQt(qt.named, carried, links) : [];
  const stock = {
    files: carried.files.filter((file) => !isOmitted(file)),
    unused: new Set(unused.filter((file) => !isOmitted(file))),
  };
  return { needs, stock, warnings };
}

function describeOffer(stocks: Stock[], { source }: SurveyJob): string {
  const offered = offeredOmissions(stocks);
  if (offered.length === 0) return '';
  const omits = omitting(offered.filter((item) => item.includes('/')));
  const goes = ({ name, owner }: CarriedFile): boolean => offered.includes(owner) || omits(name);
  const savings = stocks.map(({ files }) => files.filter(goes).reduce((sum, { size }) => sum + size, 0));
  const lines = listLines(source.file, 'omit', [...(source.settings.omit ?? []), ...offered]);
  const where = source.settings.omit ? 'in place of your "omit"' : 'among your settings';
  return `The program uses only a part of Qt. To save up to ${formatSize(Math.max(...savings))} in a standalone file, write this ${where}:\n${indent(lines)}`;
}

export async function surveyStandaloneFiles(files: Surveyed[], job: SurveyJob): Promise<Survey> {
  const read = await readerIfPossible(job);
  const findings = await allOrFirstFailure(files.map((file) => surveyOne(file, read, job)));
  warnOfFirst([...new Set(findings.flatMap(({ warnings }) => warnings))], job.reporter);
  const stocks = findings.map(({ stock }) => stock);
  return { needs: findings.map(({ needs }) => needs), offer: describeOffer(stocks, job) };
}
