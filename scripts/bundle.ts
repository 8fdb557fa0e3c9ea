// Builds all that is generated and committed: dist/ and the JSON Schema.
import { execFileSync } from 'node:child_process';
import { chmodSync, rmSync, writeFileSync } from 'node:fs';
import * as z from 'zod/mini';
import { configSchema } from '../src/config/schema.js';

const NCC = 'node_modules/@vercel/ncc/dist/ncc/cli.js';

rmSync('dist', { recursive: true, force: true });
for (const name of ['cli', 'action']) {
  const options = ['--minify', '--no-cache', '--quiet', '--transpile-only', '--license', 'licenses.txt'];
  execFileSync(process.execPath, [NCC, 'build', `src/${name}/index.ts`, '--out', `dist/${name}`, ...options], {
    stdio: 'inherit',
  });
}
chmodSync('dist/cli/index.js', 0o755);

const schema = z.toJSONSchema(configSchema, {
  target: 'draft-7',
  override({ jsonSchema }) {
    // An editor sees an unquoted 3.10 or 8080 as a number; the packer reads it as written.
    if (jsonSchema.type === 'string' && !jsonSchema.enum)
      Object.assign(jsonSchema, { type: ['string', 'number', 'boolean'] });
  },
});
writeFileSync('pyempaq.schema.json', `${JSON.stringify({ title: 'pyempaq.yaml', ...schema }, null, 2)}\n`);
