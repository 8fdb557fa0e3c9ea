import { spawn } from 'node:child_process';
import type { Python } from '../python-tools/find-python.js';
import { toolPath } from '../system/installation.js';
import { withCleanUp } from '../system/temporary.js';
import { lastLines } from '../system/text.js';

export type Mirror = { url: string } | { whyNot: string };

/**
 * `work` gets the URL of a folder on loopback. `files` gives, for each name in that folder, the file to serve.
 * Python serves them, since Node has no sockets under Wine, where the Windows code is tested.
 */
export function withMirror<T>(
  python: Python,
  files: Record<string, string>,
  work: (mirror: Mirror) => Promise<T>,
): Promise<T> {
  const server = spawn(python.executable, ['-I', toolPath('python-packtime/serve_files.py')]);
  let errors = '';
  server.stderr.on('data', (chunk: Buffer) => {
    errors += chunk.toString();
  });
  // A server that cannot take its list has ended, which `fail` reports.
  server.stdin.on('error', () => undefined);
  server.stdin.write(`${JSON.stringify(files)}\n`);
  const started = new Promise<Mirror>((resolve) => {
    const fail = (): void => resolve({ whyNot: `nothing can be served on loopback here: ${lastLines(errors, 1)}` });
    server.once('error', fail).once('close', fail);
    let answer = '';
    server.stdout.on('data', (chunk: Buffer) => {
      answer += chunk.toString();
      const port = /^(\d+)\r?\n/m.exec(answer)?.[1];
      if (port) resolve({ url: `http://127.0.0.1:${port}` });
    });
  });
  // The server ends when its input does.
  return withCleanUp(
    () => void server.stdin.destroy(),
    async () => work(await started),
  );
}
