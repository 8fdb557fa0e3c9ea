// What a desktop's Linux has and a server's lacks, though programs with windows need it.
import { hostSystem } from '../system/targets.js';
import type { Outcome } from './run-pack.js';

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
