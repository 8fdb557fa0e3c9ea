import { existsSync } from 'node:fs';
import path from 'node:path';
import { describe, expect, test } from '@jest/globals';
import { parse } from 'yaml';
import { subDocument } from '../../src/formats/documents/document.js';
import { parseToml } from '../../src/formats/documents/toml-document.js';
import { parseYaml } from '../../src/formats/documents/yaml-document.js';
import { configSchema, overridesSchema } from '../../src/project/settings/schema.js';
import { validate } from '../../src/project/settings/validate.js';
import { list, listAll, read, ROOT } from '../support/files.js';
import { ACTION } from '../support/runner.js';
import { configurations, PAGES, workflows } from './pages.js';

const REUSABLE = Object.fromEntries(
  ['.github/workflows/pack-and-test.yml', '.github/workflows/test.yml'].map((file) => [
    `pyempaq/action/${file}@v1`,
    parse(read(ROOT, file)).on.workflow_call,
  ]),
);

interface Caller {
  id?: string;
  uses?: string;
  with?: object;
  secrets?: object;
  steps?: Caller[];
}

function expectToFit(text: string, reference: string, caller: Caller, callee: Record<string, object>): void {
  const outputs = [...text.matchAll(new RegExp(`${reference}\\.outputs\\.([\\w-]+)`, 'g'))].map(([, name]) => name);
  const used = { inputs: Object.keys(caller.with ?? {}), secrets: Object.keys(caller.secrets ?? {}), outputs };
  for (const [kind, names] of Object.entries(used)) {
    expect(names.filter((name) => !(name in (callee[kind] ?? {})))).toEqual([]);
  }
}

describe('snippets', () => {
  test.each(workflows)('the workflow in $title uses only inputs and outputs that exist', ({ text }) => {
    expect(text).toContain('uses: pyempaq/action');
    for (const [name, job] of Object.entries<Caller>(parse(text).jobs)) {
      if (job.uses) {
        expect(Object.keys(REUSABLE)).toContain(job.uses);
        expectToFit(text, `needs\\.${name}`, job, REUSABLE[job.uses]);
      }
      for (const step of job.steps?.filter(({ uses }) => uses === 'pyempaq/action@v1') ?? []) {
        expectToFit(text, `steps\\.${step.id}`, step, ACTION);
      }
    }
  });

  test.each(configurations)('the configuration in $title is valid', ({ title, language, text }) => {
    const document =
      language === 'yaml' ? parseYaml(text, title) : subDocument(parseToml(text, title), ['tool', 'pyempaq']);
    expect(validate(overridesSchema, document)).not.toEqual({});
  });
});

test('every key, input, output and variable is documented', () => {
  const runtime = listAll(path.join(ROOT, 'python-runtime')).filter((name) => name.endsWith('.py'));
  const variables = runtime.flatMap((name) => read(ROOT, 'python-runtime', name).match(/\bPYEMPAQ_[A-Z_]+/g) ?? []);
  const missing = (page: string, names: string[]) =>
    names.filter((name) => !new RegExp(`\`${name}(?![\\w-])`).test(read(ROOT, 'docs', page)));
  expect(missing('configuration.md', Object.keys(configSchema.shape))).toEqual([]);
  const interfaces = [ACTION, ...Object.values(REUSABLE)].flatMap(({ inputs, outputs }) => [inputs, outputs]);
  expect(missing('action.md', interfaces.flatMap(Object.keys))).toEqual([]);
  expect(missing('runtime.md', variables)).toEqual([]);
});

test('every hidden variable that the runtime or a script uses is named in its module and in the format', () => {
  const hiddenIn = (...files: string[]) =>
    [...new Set(files.flatMap((file) => read(ROOT, file).match(/\b_PYEMPAQ_[A-Z_]+/g) ?? []))].sort();
  const sources = ['python-runtime', 'launcher-templates']
    .flatMap((folder) => listAll(path.join(ROOT, folder), `${folder}/`))
    .filter((name) => /\.(py|sh|cmd)$/.test(name));
  const used = hiddenIn(...sources);
  expect([hiddenIn('python-runtime/_pyempaq/variables.py'), hiddenIn('docs/format.md')]).toEqual([used, used]);
});

describe('the architecture page', () => {
  const page = read(ROOT, 'docs/architecture.md');
  const roots = ['src', 'python-runtime/_pyempaq'];

  test.each(roots)('names every part of %s', (root) => {
    const parts = list(path.join(ROOT, root)).filter((name) => !name.startsWith('__'));
    expect(parts.filter((name) => !page.includes(`\`${name}\``) && !page.includes(`\`${name}/\``))).toEqual([]);
  });

  test('names every folder inside a part of src', () => {
    const files = listAll(path.join(ROOT, 'src'));
    const folders = new Set(files.flatMap((file) => file.match(/^[^/]+\/[^/]+\//) ?? []));
    expect([...folders].filter((name) => !page.includes(`\`${name}\``))).toEqual([]);
  });

  test('names no source file or folder that is gone', () => {
    const named = [...page.matchAll(/`([\w/.-]+(?:\/|\.(?:ts|py|c|sh)))`/g)].map(([, name]) => name);
    const exists = (name: string) =>
      ['.', 'python-runtime', ...roots].some((root) => existsSync(path.join(ROOT, root, name)));
    expect(named.filter((name) => !exists(name))).toEqual([]);
  });
});

function anchorsOf(file: string): string[] {
  const headings = [...read(file).matchAll(/^#+ (.*)/gm)].map(([, heading]) => heading.toLowerCase());
  return headings.map((heading) => heading.replace(/[^\w -]/g, '').replaceAll(' ', '-'));
}

test.each(PAGES)('the links in %s lead to files and headings', (page) => {
  const broken = [...read(ROOT, page).matchAll(/]\((?!https?:)([^)#]*)#?([^)]*)\)/g)].filter(([, target, anchor]) => {
    const file = path.join(ROOT, path.dirname(page), target || path.basename(page));
    return !existsSync(file) || (anchor && !anchorsOf(file).includes(anchor));
  });
  expect(broken.map(([link]) => link)).toEqual([]);
});
