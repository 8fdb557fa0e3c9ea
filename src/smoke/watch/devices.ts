// What a program with windows needs and a runner lacks: a display, a sound device, OpenGL and a desktop's libraries.
import { spawn } from 'node:child_process';
import { existsSync, writeFileSync } from 'node:fs';
import path from 'node:path';
import { hostSystem } from '../../system/targets.js';
import { withCleanUp } from '../../system/temporary.js';
import { shellQuote } from '../../system/text.js';
import type { Outcome } from './run-pack.js';

const START_MILLISECONDS = 30_000;
// Two that start at once in different network namespaces pick one number, and then share its files.
const XVFB_TRIES = 2;
// Xvfb picks a free display and prints its number. Qt and OpenGL programs refuse its default depth.
const XVFB_OPTIONS = ['-displayfd', '1', '-nolisten', 'tcp', '-noreset', '-screen', '0', '1280x1024x24'];

/** Wayland lets no program see another's windows, so the toolkits that would pick it are asked to try X first. */
export function preferenceForX(virtual: NodeJS.ProcessEnv): NodeJS.ProcessEnv {
  const hasX = Boolean(process.env.DISPLAY || virtual.DISPLAY);
  if (!process.env.WAYLAND_DISPLAY || !hasX) return {};
  return { QT_QPA_PLATFORM: 'xcb;wayland', GDK_BACKEND: 'x11,wayland', SDL_VIDEO_DRIVER: 'x11,wayland' };
}

/** On Linux with no X display, `work` gets the variable that leads to a virtual one, if Xvfb is there and starts. */
export function withDisplay<T>(work: (env: NodeJS.ProcessEnv) => Promise<T>, tries = XVFB_TRIES): Promise<T> {
  if (process.platform !== 'linux' || process.env.DISPLAY || tries === 0) return work({});
  const server = spawn('Xvfb', XVFB_OPTIONS, { stdio: ['ignore', 'pipe', 'ignore'] });
  const started = new Promise<string | undefined>((resolve) => {
    const giveUp = (): void => resolve(undefined);
    server.once('error', giveUp).once('exit', giveUp);
    setTimeout(giveUp, START_MILLISECONDS).unref();
    server.stdout.on('data', (number: Buffer) => resolve(`:${number.toString().trim()}`));
  });
  return withCleanUp(
    () => void server.kill(),
    async () => {
      const display = await started;
      return display ? work({ DISPLAY: display }) : withDisplay(work, tries - 1);
    },
  );
}

const SILENT_ALSA = 'pcm.!default { type null }\n';

/** The variables that give SDL, OpenAL and ALSA a device that plays nothing. Runners have no real one. */
export function dummySound(folder: string): NodeJS.ProcessEnv {
  const env: NodeJS.ProcessEnv = { SDL_AUDIODRIVER: 'dummy', ALSOFT_DRIVERS: 'null' };
  if (process.platform === 'linux' && !existsSync('/dev/snd')) {
    env.ALSA_CONFIG_PATH = path.join(folder, 'alsa.conf');
    writeFileSync(env.ALSA_CONFIG_PATH, SILENT_ALSA);
  }
  return env;
}

/** Debian's and Ubuntu's packages for a virtual display, for OpenGL without a graphics card, and for Qt. */
export const DESKTOP_PACKAGES = [
  'xvfb',
  'libegl1',
  'libgl1',
  'libgl1-mesa-dri',
  'libglu1-mesa',
  'libopengl0',
  'libfontconfig1',
  'libdbus-1-3',
  'libpulse0',
  'libxkbcommon-x11-0',
  'libxcb-cursor0',
  'libxcb-icccm4',
  'libxcb-image0',
  'libxcb-keysyms1',
  'libxcb-randr0',
  'libxcb-render-util0',
  'libxcb-shape0',
  'libxcb-xinerama0',
];

// How the system's loader, Qt, pyglet and Tk say that a library or the display is missing.
const COMPLAINTS = [
  /\blib(EGL|GLU?|OpenGL|X11|xcb|xkbcommon|fontconfig|dbus|pulse)[\w.-]*: cannot open shared object/,
  /Could not load the Qt platform plugin "xcb"|could not connect to display/,
  /Library "(E?GL|GLU|X11|fontconfig|freetype)" not found|NoSuchDisplayException/,
  /no display name and no \$DISPLAY/,
];

export function lacksDesktop({ stdout, stderr, ending, whyBlind }: Outcome): boolean {
  if (hostSystem() !== 'linux') return false;
  // SDL goes on without a display, and says nothing of it.
  const mayPlayUnseen = ending === 'running' && whyBlind !== undefined && /^pygame\b/m.test(stdout.text);
  return mayPlayUnseen || COMPLAINTS.some((complaint) => complaint.test(stdout.text + stderr.text));
}

// How GLFW, which raylib uses too, and then SDL, pyglet and the others say that there is no OpenGL, or none new enough.
const WITHOUT_OPENGL = [
  /\b(WGL|NSGL|GLX|EGL): .*(does not appear to support OpenGL|pixel format|FBConfig|extension not found|create context|load GLX)/,
  /Could not create GL context|find matching GLX visual|GLX is not supported|No matching GL pixel format/,
  /Failed creating OpenGL (pixel format|context)|OpenGL support is either not configured in SDL or not available/,
  /NoSuchConfigException|\.ContextException|is not exported by the available OpenGL driver/,
  /Minimum required OpenGL version|Requested OpenGL version|Failed to create OpenGL context/,
];

export function complainsOfOpenGl({ stdout, stderr }: Outcome): boolean {
  return WITHOUT_OPENGL.some((complaint) => complaint.test(stdout.text + stderr.text));
}

/** A program that opens its page would otherwise start a real browser, whose window would pass for its own. */
export function dummyBrowser(python: string): NodeJS.ProcessEnv {
  return { BROWSER: `${shellQuote(python)} -I -c pass %s` };
}
