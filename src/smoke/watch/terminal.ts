// Running a program on a terminal, as a person would. A script for each kind of system provides it.
import type { Writable } from 'node:stream';
import { toolPath } from '../../system/installation.js';
import { hostSystem } from '../../system/targets.js';
import { Capture, withLf } from './capture.js';
import type { Command } from './run-pack.js';
import type { Clock } from './waiting.js';

/** What the script says on its standard error once the program reads the keyboard. */
export const LISTENING = 'listening';
export const TERMINAL_KIND = { TERM: 'xterm-256color' };
const TYPING_PAUSE_SECONDS = 0.5;
const ENTER_KEY = '\r';

/* eslint-disable no-control-regex -- a terminal's sequences start with a control character */
const CURSOR_FORWARD = /\x1b\[(\d{0,3})C/g;
const CURSOR_TO_LINE = /\x1b\[\d[\d;]*[Hfd]/g;
// After the escape come "[" with parameters and a final character, or "]" with a text such as a title, or a short code.
const OTHER_SEQUENCE = /\x1b(\[[0-?]*[ -/]*[@-~]|\][^\x07\x1b]*(\x07|\x1b\\)|[ -/]*[0-~])/g;
// The same three kinds, cut off by the end of a chunk. The limits keep a stray escape from holding back all the rest.
const UNFINISHED_SEQUENCE = /\x1b(\[[0-?]{0,99}[ -/]?|\][^\x07\x1b]{0,999}\x1b?|[ -/]?)$/;
/* eslint-enable no-control-regex */

/** What a terminal gets, less the colours, and with white space for the cursor's moves. */
export class TerminalCapture extends Capture {
  protected override unfinishedEnd(text: string): string {
    return UNFINISHED_SEQUENCE.exec(text)?.[0] ?? super.unfinishedEnd(text);
  }

  protected override clean(text: string): string {
    const withSpaces = text.replace(CURSOR_FORWARD, (_, columns: string) => ' '.repeat(Math.max(1, Number(columns))));
    const withLines = withSpaces.replace(CURSOR_TO_LINE, '\n');
    return super.clean(withLines.replace(OTHER_SEQUENCE, ''));
  }
}

/** In the mode "watch", the script tells whether the program reads the keyboard. */
export function onTerminal(python: string, command: Command, mode: 'watch' | 'run'): Command {
  // Only the .cmd command of a previous release is a line for the shell, and it goes without a terminal.
  if (typeof command === 'string') return command;
  const kind = hostSystem() === 'windows' ? 'windows' : 'posix';
  return [python, '-I', toolPath(`python-packtime/terminal_${kind}.py`), mode, ...command];
}

/** Line by line, once the program has shown something: a prompt for a password drops what was typed ahead. */
export async function typeInto(keyboard: Writable, text: string, screen: Capture, clock: Clock): Promise<void> {
  const lines = withLf(text).match(/.*\n|.+/g) ?? [];
  while (lines.length > 0 && !clock.isOver()) {
    const hasShownSomething = screen.text !== '';
    await clock.pause(TYPING_PAUSE_SECONDS);
    if (!hasShownSomething) continue;
    const line = lines.shift() as string;
    keyboard.write(line.replace('\n', ENTER_KEY));
  }
}
