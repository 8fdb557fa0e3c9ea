import path from 'node:path';
import type { Project, SystemSettings } from '../config/project.js';
import type { Problem } from '../problems.js';
import { isAbsolute, isRemote, localPathOf, type RequirementLine } from '../requirements/lines.js';
import { type Entries, lookUp } from '../select/entries.js';
import { statOf } from '../system/paths.js';
import { quote, withoutCredentials } from '../text.js';

export interface Verdict {
  errors: Problem[];
  warnings: Problem[];
}

const LEFT_OUT = 'is not in the pack: "include" and "exclude" leave it out.';
const REQUIREMENT = /^[a-z\d]([\w.-]*[a-z\d])?\s*(\[[\w\s,.-]*]\s*)?($|[;@]|--|\(?\s*(===?|[<>]=?|[!~]=)\s*[\w*$])/i;

function moduleFiles(module: string, asMain: boolean): string[] {
  const stem = module.replaceAll('.', '/');
  return [`${stem}.py`, `${stem}/${asMain ? '__main__' : '__init__'}.py`];
}

function checkTarget(project: Project, { exec }: SystemSettings, entries: Entries, installs: boolean): Verdict {
  const verdict: Verdict = { errors: [], warnings: [] };
  const at = project.locate(['exec']);
  const exists = (name: string): boolean => statOf(path.join(project.basedir, name)) !== undefined;
  const words = exec.entrypoint ?? [];
  const first = words.findIndex((word, index) => !word.startsWith('-') && !/^-[WX]$/.test(words[index - 1] ?? ''));
  const [flag, word] = [words[first - 1], words[first]];

  const script = exec.script ?? (flag === '-m' || flag === '-c' ? undefined : word);
  if (script !== undefined && !isAbsolute(script)) {
    const found = lookUp(entries, script);
    if (found?.kind !== 'file' && !lookUp(entries, `${script}/__main__.py`)) {
      const reason = exists(script) ? LEFT_OUT : 'does not exist in the project.';
      verdict.errors.push({ ...project.locate(['exec', 'script']), message: `the script ${quote(script)} ${reason}` });
    }
  }

  const module = exec.module ?? exec.function?.split(':')[0] ?? (flag === '-m' ? word : undefined);
  const candidates = module === undefined ? [] : moduleFiles(module, exec.function === undefined);
  if (module === undefined || candidates.some((name) => lookUp(entries, name))) return verdict;
  const onDisk = candidates.find(exists);
  const isOwn = moduleFiles(module.split('.')[0] ?? '', false).some((name) => lookUp(entries, name));
  if (onDisk) verdict.errors.push({ ...at, message: `the module's file ${quote(onDisk)} ${LEFT_OUT}` });
  else if (isOwn || !installs) {
    const message = `the pack has neither ${candidates.join(' nor ')}, so ${quote(module)} must come from elsewhere.`;
    verdict.warnings.push({ ...at, message });
  }
  return verdict;
}

function checkLine(line: RequirementLine, entries: Entries, locked: boolean, verdict: Verdict): void {
  const add = (list: Problem[], message: string): number => list.push({ ...line.position, message });
  if (!locked && withoutCredentials(line.text) !== line.text) {
    add(verdict.warnings, 'this URL holds a credential, and anyone with the pack can read it. Use a ${VARIABLE}.');
  }
  const local = localPathOf(line);
  if (local !== undefined) {
    if (isAbsolute(local)) add(verdict.warnings, `${quote(local)} is not packed: the end user must have that path.`);
    else if (!lookUp(entries, local))
      add(verdict.errors, `${quote(local)} is not in the pack, so it cannot be installed.`);
  } else if (line.option === undefined && !isRemote(line.text) && !REQUIREMENT.test(line.text)) {
    const example = 'Write it as in "requests==2.32.3" or "requests>=2".';
    add(verdict.errors, `${quote(withoutCredentials(line.text))} is not a requirement that pip accepts. ${example}`);
  }
}

/** Finds what could only fail on the end user's machine. */
export function checkRunnable(
  project: Project,
  settings: SystemSettings,
  lines: RequirementLine[],
  entries: Entries,
): Verdict {
  const verdict = checkTarget(project, settings, entries, lines.length > 0);
  const locked = Boolean(project.settings.lock || project.settings.bundle);
  for (const line of lines) checkLine(line, entries, locked, verdict);
  return verdict;
}
