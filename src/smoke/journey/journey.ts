// What the steps of a user's journey share: the release under test, and new homes to take it through.
import { mkdirSync, writeFileSync } from 'node:fs';
import path from 'node:path';
import { fits } from '../../formats/versions/python-range.js';
import { installLines } from '../../pack/companions/installers.js';
import { isTested, type Metadata, type Published, pythonsOf } from '../../pack/pyz/metadata.js';
import { hostSystem } from '../../system/targets.js';
import { shellQuote } from '../../system/text.js';
import type { Trial } from '../cases/judge.js';
import { makeOwnHome } from '../sandbox/environment.js';
import { type Bench, HOME_NAME, openSandbox, type Sandbox } from '../sandbox/sandbox.js';
import type { Outcome } from '../watch/run-pack.js';

export interface TestedPack {
  bench: Bench;
  pyz: string;
  metadata: Metadata;
  /** The cases that have passed through the pack's file. */
  trials: Trial[];
}

export interface Journey extends TestedPack {
  publish: Published;
  /** Where the release's files are served. Undefined if the installer cannot be tested. */
  mirror: string | undefined;
}

/** A new user, who has downloaded `pyz`. */
export function newUser(journey: Journey, pyz = journey.pyz): Sandbox {
  const { bench } = journey;
  const home = path.join(bench.newFolder(), HOME_NAME);
  const place = makeOwnHome(home, path.join(bench.folder, 'cache'));
  return openSandbox(bench, pyz, place);
}

/**
 * The variables that make the Python under test the machine's usual one, so that the installer picks it by itself.
 * If the installer would pass it over only because the pack was not tested with it, they name it outright.
 */
export function withPythonUnderTest({ bench, metadata }: Journey): NodeJS.ProcessEnv {
  const { executable, version } = bench.python;
  if (fits(version, pythonsOf(metadata)) && !isTested(version, metadata['tested-pythons'])) {
    return { PYEMPAQ_USE_PYTHON: executable };
  }
  const inFront = (folder: string): string => `${folder}${path.delimiter}${process.env.PATH}`;
  if (hostSystem() === 'windows') {
    return { PATH: inFront(path.dirname(executable)), PY_PYTHON: version.slice(0, 2).join('.') };
  }
  const folder = path.join(bench.folder, 'usual');
  mkdirSync(folder, { recursive: true });
  writeFileSync(path.join(folder, 'python3'), `#!/bin/sh\nexec ${shellQuote(executable)} "$@"\n`, { mode: 0o755 });
  return { PATH: inFront(folder) };
}

/** The line from the release's notes, aimed at the mirror. With no mirror, the action that an installer ends in. */
export function install(journey: Journey, user: Sandbox, variables = withPythonUnderTest(journey)): Promise<Outcome> {
  const { bench, pyz, metadata, publish, mirror } = journey;
  if (!mirror) return user.runSetup([bench.python.executable, path.resolve(pyz), '--pyempaq-action=link']);
  const lines = installLines(metadata.name, { ...publish, url: mirror });
  const line = hostSystem() === 'windows' ? lines.windows : lines.posix;
  return user.runSetup(line, { ...variables, PYEMPAQ_RELEASE_MIRROR: mirror });
}
