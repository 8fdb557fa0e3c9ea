// Whether a program is a web app, whether it starts its own server, and what its framework keeps in the project.
import path from 'node:path';
import { topLevelName } from '../../formats/documents/python-imports.js';
import type { Finder } from './folder-listing.js';
import type { ProgramCode } from './program-code.js';
import { MAIN_GUARD } from './programs.js';

// One that is built on another comes before that one.
const FRAMEWORKS = ['streamlit', 'gradio', 'nicegui', 'dash', 'django', 'fastapi', 'flask', 'bottle'] as const;
const STARTS_STREAMLIT = /streamlit\.(web|cli)\b|\bstcli\b|\b(subprocess\.\w+|system)\(.*streamlit/;
// Each is a call that stands outside any comment.
const STARTS_SERVER = [
  /^[^#\n]*(?<!\b(subprocess|asyncio))\.run\((\s*\)|[^)]*\b(host|port|debug|app)\b)/m,
  /^[^#\n]*(?<!def )\b(serve|make_server|run_simple|WSGIServer|Server|FlaskUI|create_window)\(/m,
];
const MAKES_APP = /^(\w+) *(?::[^=\n]+)?= *(?:\w+\.)?(?:Flask|FastAPI|create_app|make_app)\(/m;
const IMPORTS_APP = /^from +[\w.]+ +import +.*\b(app|application)\b/m;
const APP_FACTORY = /^def (create_app|make_app)\(/m;
const DOTTED_SETTINGS: Partial<Record<Framework, string>> = { streamlit: '.streamlit/*', flask: '.flaskenv' };
const SECRET = /^(secrets|credentials)\./;

export type Framework = (typeof FRAMEWORKS)[number];

export interface WebApp {
  framework: Framework;
  /** Run as a script, it would serve nothing. */
  needsServer: boolean;
  /** For Flask and FastAPI: the name of the app in the program's file, or of the function that makes it. */
  app?: { name: string; isFactory: boolean };
}

export function someSourceHas({ sources }: Pick<ProgramCode, 'sources'>, pattern: RegExp): boolean {
  return [...sources.values()].some((source) => pattern.test(source));
}

function appIn(source: string): WebApp['app'] {
  const name = MAKES_APP.exec(source)?.[1] ?? IMPORTS_APP.exec(source)?.[1];
  if (name) return { name, isFactory: false };
  const factory = APP_FACTORY.exec(source)?.[1];
  return factory ? { name: factory, isFactory: true } : undefined;
}

/** A tool that has a web page somewhere among its parts is none. */
export function webAppIn(code: ProgramCode): WebApp | undefined {
  const [entry = ''] = code.sources.keys();
  const source = code.sources.get(entry) ?? '';
  const isImportedBy = (framework: Framework, file?: string): boolean =>
    code.foreignImports.some((item) => topLevelName(item) === framework && (!file || item.file === file));
  const app = appIn(source);
  const framework = FRAMEWORKS.find((name) => isImportedBy(name, app ? undefined : entry));
  if (!framework) return undefined;
  if (framework === 'streamlit') return { framework, needsServer: !STARTS_STREAMLIT.test(source) };
  if (framework === 'django') {
    return { framework, needsServer: /execute_from_command_line\(sys\.argv\)/.test(source) };
  }
  // A main block is there to be run, whatever it does.
  const mayStartItself = MAIN_GUARD.test(source) || STARTS_SERVER.some((call) => call.test(source));
  if (!app || mayStartItself) return { framework, needsServer: false };
  // Gradio and NiceGUI can be mounted on an app of FastAPI's.
  const served = (['fastapi', 'flask'] as const).find((name) => isImportedBy(name));
  return { framework: served ?? framework, needsServer: served !== undefined, app };
}

/** Where Flask-SQLAlchemy puts a database whose URL has a relative path. */
export function hasInstanceFolder(code: ProgramCode): boolean {
  return someSourceHas(code, /\bflask_sqlalchemy\b/);
}

/** Patterns of what the framework writes for the program. `start` is where that starts, and `root` where it imports from. */
export function writtenByFramework(code: ProgramCode, start: string, root: string): string[] {
  const patterns: string[] = [];
  function add(folder: string, name: string): void {
    patterns.push(path.posix.join(folder, name, '**'));
  }
  if (hasInstanceFolder(code) || someSourceHas(code, /\.instance_path\b/)) {
    add(start, 'instance');
    add(root, 'instance');
  }
  if (someSourceHas(code, /\bapp\.storage\.(user|general)\b/)) add(start, '.nicegui');
  if (someSourceHas(code, /\b(gr|gradio)\.Interface\(/)) add(start, '.gradio/flagged');
  for (const source of code.sources.values()) {
    const uploads = /^MEDIA_ROOT *=.*\bBASE_DIR\b.*["']([\w-]+)\/?["']\)?$/m.exec(source)?.[1];
    if (uploads) add(root, uploads);
  }
  return [...new Set(patterns)];
}

/** The framework's own files in these folders, which a pack would leave out for the dot in their names. */
export function dottedSettings(
  { framework }: WebApp,
  find: Finder,
  folders: string[],
): { open: string[]; secret: string[] } {
  const pattern = DOTTED_SETTINGS[framework];
  const files = pattern ? [...new Set(folders.flatMap((folder) => find(path.posix.join(folder, pattern))))] : [];
  const isSecret = (file: string): boolean => SECRET.test(path.posix.basename(file));
  return { open: files.filter((file) => !isSecret(file)), secret: files.filter(isSecret) };
}
