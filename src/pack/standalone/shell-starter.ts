// The script at the start of a standalone file for Linux or macOS.
import { systemOf } from '../../system/targets.js';
import { shellQuote } from '../../system/text.js';
import { fillTemplate } from '../companions/templates.js';
import type { Description } from '../pyz/metadata.js';
import type { StarterFacts } from './starter.js';

const DIGITS_OF_2_GIB = 10;

// With spaces, since a shell takes a number with a leading zero for octal.
function fixedWidth(bytes: number): string {
  return String(bytes).padEnd(DIGITS_OF_2_GIB);
}

function desktopKind({ desktop }: Description): string {
  if (!desktop) return 'none';
  return desktop.terminal ? 'terminal' : 'window';
}

export function shellStarter({ description, platform, python, bytecode, fileSize }: StarterFacts): Buffer {
  const system = systemOf(platform);
  const script = fillTemplate('standalone.sh', {
    COMMON: fillTemplate('common.sh', {}),
    NAME: shellQuote(description.name),
    SYSTEM: system,
    PLATFORM: platform,
    MACHINES: system === 'linux' ? `${platform} with glibc, which Alpine Linux and NixOS lack` : platform,
    DESKTOP: desktopKind(description),
    SHA: python.sha256,
    PYTHON_OFFSET: fixedWidth(python.offset),
    PYTHON_SIZE: fixedWidth(python.size),
    BYTECODE_SHA: bytecode.sha256,
    BYTECODE_SIZE: fixedWidth(bytecode.size),
    FILE_SIZE: fixedWidth(fileSize),
    TAR_FLAGS: python.isGzipped ? 'xozf' : 'xof',
    // macOS's tar has it built in.
    DECOMPRESSOR: (python.isGzipped || bytecode.size > 0) && system === 'linux' ? 'gzip' : '',
  });
  return Buffer.from(script);
}
