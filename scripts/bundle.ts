// Builds all that is generated and committed: dist/ and the JSON Schema.
import { mkdirSync, rmSync, writeFileSync } from 'node:fs';
import { createRequire } from 'node:module';
import path from 'node:path';
import * as z from 'zod/mini';
import { configSchema } from '../src/config/schema.js';
import { licences } from './licences.js';

interface Built {
  code: string;
  assets: Record<string, { source: Buffer }>;
  stats: { compilation: { modules: Iterable<{ resource?: string }> } };
}
type Ncc = (entry: string, options: object) => Promise<Built>;
const ncc = createRequire(import.meta.url)('@vercel/ncc') as Ncc;

/** Resolves to the files that went in. */
async function bundle(entry: string, output: string, type: 'commonjs' | 'module'): Promise<string[]> {
  const filename = path.basename(output);
  const options = {
    filename,
    esm: type === 'module',
    minify: true,
    cache: false,
    quiet: true,
    transpileOnly: true,
  };
  const { code, assets, stats } = await ncc(path.resolve(entry), options);
  const folder = path.dirname(output);
  mkdirSync(folder, { recursive: true });
  // ASCII, which the CLI's loader decodes fastest.
  const ascii = code.replace(/[^\0-~]/g, (char) => `\\u${char.charCodeAt(0).toString(16).padStart(4, '0')}`);
  writeFileSync(output, type === 'commonjs' ? ascii : code, { mode: code.startsWith('#!') ? 0o755 : 0o644 });
  for (const [name, { source }] of Object.entries(assets)) writeFileSync(path.join(folder, name), source);
  writeFileSync(path.join(folder, 'package.json'), `{ "type": "${type}" }\n`);
  return [...stats.compilation.modules].flatMap((module) => module.resource ?? []);
}

rmSync('dist', { recursive: true, force: true });
// CommonJS starts faster and can use a code cache; the artifact client loads only as a module.
await bundle('src/cli/index.ts', 'dist/cli/index.js', 'commonjs');
writeFileSync('dist/cli/licenses.txt', licences(await bundle('src/cli/main.ts', 'dist/cli/main.js', 'commonjs')));
writeFileSync(
  'dist/action/licenses.txt',
  licences(await bundle('src/action/index.ts', 'dist/action/index.js', 'module')),
);

const schema = z.toJSONSchema(configSchema, {
  target: 'draft-7',
  override({ jsonSchema }) {
    // An editor sees an unquoted 3.10 or 8080 as a number; the packer reads it as written.
    if (jsonSchema.type === 'string' && !jsonSchema.enum)
      Object.assign(jsonSchema, { type: ['string', 'number', 'boolean'] });
  },
});
writeFileSync('pyempaq.schema.json', `${JSON.stringify({ title: 'pyempaq.yaml', ...schema }, null, 2)}\n`);
