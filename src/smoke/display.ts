import { spawn } from 'node:child_process';
import { withCleanUp } from '../system/temporary.js';

const START_MILLISECONDS = 30_000;
// Qt and OpenGL programs refuse Xvfb's default depth.
const XVFB_OPTIONS = ['-displayfd', '1', '-nolisten', 'tcp', '-noreset', '-screen', '0', '1280x1024x24'];

/** On Linux with no display, `work` gets the variable that leads to a virtual one, if Xvfb is there and starts. */
export function withDisplay<T>(work: (env: NodeJS.ProcessEnv) => Promise<T>): Promise<T> {
  if (process.platform !== 'linux' || process.env.DISPLAY || process.env.WAYLAND_DISPLAY) return work({});
  const server = spawn('Xvfb', XVFB_OPTIONS, { stdio: ['ignore', 'pipe', 'ignore'] });
  const started = new Promise<NodeJS.ProcessEnv>((resolve) => {
    const doWithout = (): void => resolve({});
    server.once('error', doWithout).once('exit', doWithout);
    setTimeout(doWithout, START_MILLISECONDS).unref();
    server.stdout.on('data', (number: Buffer) => resolve({ DISPLAY: `:${number.toString().trim()}` }));
  });
  return withCleanUp(
    () => void server.kill(),
    async () => work(await started),
  );
}
