import { createHash } from 'node:crypto';
import { writeFileSync } from 'node:fs';
import path from 'node:path';
import { buffer } from 'node:stream/consumers';
import { ZipArchive } from 'archiver';

export async function zipOf(files: Record<string, string | Buffer>): Promise<Buffer> {
  const archive = new ZipArchive();
  for (const [name, content] of Object.entries(files))
    archive.append(content, { name, date: new Date(0), store: !content });
  return (await Promise.all([buffer(archive), archive.finalize()]))[0];
}

interface WheelOptions {
  tag?: string;
  metadata?: string[];
  files?: Record<string, string | Buffer>;
  entryPoints?: string;
  /** Whether RECORD has the files' hashes. */
  hashed?: boolean;
}

/** Writes a wheel whose module has `VERSION`, `TAG` and a console script of its own name. */
export async function wheel(into: string, name: string, version: string, options: WheelOptions = {}): Promise<string> {
  const { tag = 'py3-none-any', metadata = [] } = options;
  const info = `${name}-${version}.dist-info`;
  const files: Record<string, string | Buffer> = {
    [`${name}/__init__.py`]: `VERSION = "${version}"\nTAG = "${tag}"\ndef main(): print("${name} script")\n`,
    ...options.files,
    [`${info}/METADATA`]: ['Metadata-Version: 2.1', `Name: ${name}`, `Version: ${version}`, ...metadata, ''].join('\n'),
    [`${info}/WHEEL`]: `Wheel-Version: 1.0\nGenerator: test\nRoot-Is-Purelib: true\nTag: ${tag}\n`,
    [`${info}/entry_points.txt`]: options.entryPoints ?? `[console_scripts]\n${name} = ${name}:main\n`,
  };
  const hash = (content: string | Buffer) =>
    options.hashed ? `sha256=${createHash('sha256').update(content).digest('base64url')}` : '';
  const rows = Object.entries(files).map(
    ([file, content]) => `${file},${hash(content)},${Buffer.byteLength(content)}\n`,
  );
  files[`${info}/RECORD`] = `${rows.join('')}${info}/RECORD,,\n`;
  const file = path.join(into, `${name}-${version}-${tag}.whl`);
  writeFileSync(file, await zipOf(files));
  return file;
}
