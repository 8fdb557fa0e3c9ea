// The Python code that launchers and installers run with `python -c`.
// It holds nothing that cmd or a shell reads in double quotes, so it has no "<", ">" or double quote.
import { OLDEST_PYTHON } from '../../system/targets.js';

function oneLine(...statements: string[]): string {
  return statements.join('; ');
}

/** Exits with 42 under a Python that can start a pack, or with 43 if that is the Microsoft Store's. */
export const PROBE = oneLine(
  'import json, operator, sys, zipfile, zlib',
  `operator.ge(sys.version_info, (${OLDEST_PYTHON.join(', ')})) or sys.exit(1)`,
  "sys.exit(43 if 'windowsapps' in sys.base_prefix.lower() else 42)",
);

/** Writes the interpreter's path to the file in its argument, in the code page that cmd reads. */
export const REPORT_PATH = oneLine(
  'import os, sys',
  "open(sys.argv[1], 'wb').write((sys.executable + os.linesep).encode('oem', 'ignore'))",
);

/** Writes the path of the interpreter that its argument names to the file that the stub has named. */
export const ANSWER = oneLine(
  'import os, sys',
  'wanted = os.path.join(os.path.dirname(sys.executable), sys.argv[1])',
  "open(os.environ['_PYEMPAQ_ANSWER'], 'wb').write(os.fsencode(wanted if os.path.exists(wanted) else sys.executable))",
);

/** Takes the paths of a manifest and of a pack, and fails unless the pack has the manifest's digest. */
export const DIGEST_TEST = oneLine(
  'import hashlib, json, sys',
  "described, pack = (open(name, 'rb').read() for name in sys.argv[1:])",
  "sys.exit(0 if json.loads(described)['sha256'] == hashlib.sha256(pack).hexdigest() else 1)",
);

/** https, or http on loopback, since users run what a mirror serves. The runtime's `update` holds the same pattern. */
const SAFE_MIRROR = String.raw`https://[^\s\x22]+|http://(localhost|127(\.\d+){3}|\[::1\])(:\d+)?(/[^\s\x22]*)?`;

/** Fails unless PYEMPAQ_RELEASE_MIRROR is safe. */
export const MIRROR_TEST = oneLine(
  'import os, re, sys',
  `sys.exit(not re.fullmatch(r'${SAFE_MIRROR}', os.environ['PYEMPAQ_RELEASE_MIRROR']))`,
);
