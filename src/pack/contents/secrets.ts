// Credentials in the files that list a project's dependencies, which travel in the payload like any other.
import { projectPath } from '../../project/settings/cross-checks.js';
import type { CompleteSource } from '../../project/source.js';
import { holdsCredential, withoutLogins } from '../../system/credentials.js';
import { type Problem, type Reporter, warnOfFirst } from '../../system/problems.js';
import { SYSTEMS } from '../../system/targets.js';
import { quote } from '../../system/text.js';
import type { Contents } from './contents.js';
import { readPackedText, replacePackedText } from './requirement-files.js';

// An index option whose value is an absolute path or a file: URL.
const LOCAL_INDEX_LINE = /^[ \t]*(-[fi]|--(find-links|(extra-)?index-url))[ =]*["']?([/\\~]|[a-z]:[/\\]|file:).*/gim;
const TOOLS_OWN_FILES = ['uv.lock', 'poetry.lock', 'pdm.lock', 'Pipfile.lock', 'pylock.toml', 'uv.toml'];
const SCRIPT = /\.pyw?$/;

/** Without logins, and without the lines that name an index on this machine. */
export function withoutSecrets(text: string): string {
  return withoutLogins(text).replace(LOCAL_INDEX_LINE, '');
}

/** The packed files that list dependencies, with their texts. */
function listings(source: CompleteSource, contents: Contents): [name: string, text: string][] {
  const names = [
    ...SYSTEMS.flatMap((system) => contents.requirements[system].map((line) => line.file)),
    ...[source.file, source.project.file].map((file) => projectPath(source.basedir, file) ?? ''),
    ...TOOLS_OWN_FILES,
    ...[...contents.entries.keys()].filter((name) => /^[^/]+\.dist-info\/METADATA$/.test(name)),
  ];
  const found: [string, string][] = [];
  for (const name of new Set(names)) {
    try {
      found.push([name, readPackedText(contents.entries, name, name) ?? '']);
    } catch {
      // A script in a legacy code page. Its lines are still checked as dependencies.
    }
  }
  return found;
}

/** The packed listings must not give away what the lock leaves out. Code and a wheel's own files are never changed. */
export function scrubSources(source: CompleteSource, contents: Contents, reporter: Reporter): void {
  for (const [name, text] of listings(source, contents)) {
    if (SCRIPT.test(name) || name.endsWith('/METADATA') || withoutSecrets(text) === text) continue;
    replacePackedText(contents.entries, name, withoutSecrets(text));
    reporter.warn({
      message: `credentials and this machine's paths are left out of the packed copy of ${quote(name)}.`,
    });
  }
}

/** A script lists its dependencies in comments. */
function mayListDependency(file: string, line: string): boolean {
  if (file.endsWith('/METADATA')) return line.startsWith('Requires-Dist:');
  if (SCRIPT.test(file)) return line.startsWith('#');
  return true;
}

/** Looks at what is really about to be packed. */
export function warnOfCredentials(source: CompleteSource, contents: Contents, reporter: Reporter): void {
  const message = 'this URL holds a credential, and anyone with the pack can read it. Use a ${VARIABLE}.';
  const found: Problem[] = [];
  for (const [file, text] of listings(source, contents)) {
    for (const [index, line] of text.split('\n').entries()) {
      if (mayListDependency(file, line) && holdsCredential(line)) found.push({ file, line: index + 1, message });
    }
  }
  const isInMetadata = SYSTEMS.some((system) =>
    contents.description.systems[system].dependencies.some(holdsCredential),
  );
  if (found.length === 0 && isInMetadata) found.push({ ...source.locate(['dependencies']), message });
  warnOfFirst(found, reporter);
}
