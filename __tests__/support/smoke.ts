import { inflateSync } from 'node:zlib';
import type { Check } from '../../src/smoke/results.js';
import { PYTHON } from './host.js';
import { packScript } from './packs.js';
import { cli, type Env } from './processes.js';

/** The command line's result for one Python, with all its checks' problems in one list. */
export async function smokePack(pyz: string, env: Env = {}, python = PYTHON, more: string[] = []) {
  const { code, stdout, stderr } = await cli(['smoke', pyz, '--json', '--python', python, ...more], {
    env,
    seconds: 280,
  });
  if (!stdout) throw new Error(stderr);
  const [result] = JSON.parse(stdout).results;
  const problems: string[] = result.checks.flatMap((check: Check) => check.problems);
  const causes: string[] = result.checks.flatMap((check: Check) => check.cause || []);
  return { code, problems, causes, ...result };
}

export async function smoke(script: string, cases: object[], settings: object = {}, env: Env = {}) {
  return smokePack(await packScript(script, { smoke: cases, ...settings }), env);
}

export const TK_WINDOW = 'import tkinter\nroot = tkinter.Tk()\nroot.geometry("300x200")\nroot["bg"] = "#ff8000"';

/** For the PNGs that smoke writes, which have one chunk of unfiltered RGB. */
export function pixelOf(png: Buffer, x: number, y: number) {
  const size = [png.readUInt32BE(16), png.readUInt32BE(20)];
  const pixels = inflateSync(png.subarray(png.indexOf('IDAT') + 4));
  const start = y * (size[0] * 3 + 1) + 1 + x * 3;
  return { size, colour: `#${pixels.subarray(start, start + 3).toString('hex')}` };
}

/** A program that answers with the status that this Python expression gives. It cannot reuse an address. */
export function httpServer(status: number | string, port = 0): string {
  return `import http.server, socketserver
class Page(http.server.BaseHTTPRequestHandler):
    def do_GET(self):
        self.send_response(${status})
        self.end_headers()
        self.wfile.write(b"you asked for " + self.path.encode())
socketserver.TCPServer(("127.0.0.1", ${port}), Page).serve_forever()`;
}
