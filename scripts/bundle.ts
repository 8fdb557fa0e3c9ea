// Builds all that is generated and committed: dist/ and the JSON Schema.
import { mkdirSync, rmSync, writeFileSync } from 'node:fs';
import { createRequire } from 'node:module';
import path from 'node:path';
import * as z from 'zod/mini';
import { configSchema } from '../src/project/settings/schema.js';
import { licences } from './licences.js';

interface WebpackModule {
  resource?: string;
  /** Of a module into which webpack has joined several. */
  rootModule?: WebpackModule;
}

interface Built {
  code: string;
  assets: Record<string, { source: Buffer }>;
  stats: { compilation: { modules: Iterable<WebpackModule> } };
}
type Ncc = (entry: string, options: object) => Promise<Built>;
const ncc = createRequire(import.meta.url)('@vercel/ncc') as Ncc;

function bundledFiles({ compilation }: Built['stats']): string[] {
  const files = [...compilation.modules].map((module) => (module.rootModule ?? module).resource);
  return files.filter((file) => file !== undefined);
}

async function bundle(name: 'cli' | 'action'): Promise<void> {
  // Otherwise ncc takes path.join(folder, 'pyproject.toml') for a file of ours, copies it and rewrites the path.
  const filterAssetBase = path.resolve('dist');
  const options = { esm: true, minify: true, cache: false, quiet: true, transpileOnly: true, filterAssetBase };
  const { code, assets, stats } = await ncc(path.resolve('src', name, 'index.ts'), options);
  // First, so that code which may not be shipped is never written.
  const notices = licences(bundledFiles(stats));
  const folder = path.join('dist', name);
  mkdirSync(folder, { recursive: true });
  writeFileSync(path.join(folder, 'index.js'), code, { mode: code.startsWith('#!') ? 0o755 : 0o644 });
  for (const [file, { source }] of Object.entries(assets)) writeFileSync(path.join(folder, file), source);
  writeFileSync(path.join(folder, 'package.json'), '{ "type": "module" }\n');
  writeFileSync(path.join(folder, 'licenses.txt'), notices);
}

function schemaForEditors(): object {
  const { required, ...schema } = z.toJSONSchema(configSchema, {
    target: 'draft-7',
    override({ jsonSchema }) {
      // An editor sees an unquoted 3.10 or 8080 as a number; the packer reads it as written.
      if (jsonSchema.type === 'string' && !jsonSchema.enum) {
        Object.assign(jsonSchema, { type: ['string', 'number', 'boolean'] });
      }
    },
  });
  // Wheels say by themselves what the project is called and what it runs.
  return { title: 'pyempaq.yaml', ...schema, if: { required: ['wheels'] }, else: { required } };
}

rmSync('dist', { recursive: true, force: true });
await bundle('cli');
await bundle('action');
writeFileSync('pyempaq.schema.json', `${JSON.stringify(schemaForEditors(), null, 2)}\n`);
