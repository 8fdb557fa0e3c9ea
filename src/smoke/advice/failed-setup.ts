// What to do about a dependency that could not be installed.
import { parseLine } from '../../formats/requirements/line.js';
import type { Metadata } from '../../pack/pyz/metadata.js';
import { mistakeIn, STAND_INS } from '../../project/code/dependency-mistakes.js';
import { tomlLine, yamlLine } from '../../project/setting-lines.js';
import { hostSystem } from '../../system/targets.js';
import { normalizeName, quote } from '../../system/text.js';
import type { Advice } from '../results.js';
import { asToml, configurationName } from './paste.js';

function adviceOnStandIn(name: string, pack: Metadata): Advice | undefined {
  const standIn = STAND_INS.get(normalizeName(name));
  if (!standIn) return undefined;
  const settings = [
    { key: ['omit'], value: [name] },
    { key: ['platforms', standIn.system, 'dependencies'], value: [standIn.name] },
  ];
  return {
    text: `${quote(name)} has to be built. To take ${standIn.name} in its place, which has wheels, add this to ${configurationName(pack)}:`,
    lines: pack.syntax === 'yaml' ? settings.map(yamlLine).join('\n') : asToml(pack, settings.map(tomlLine)),
  };
}

/** `complaint` is what the runtime has printed. */
export function adviceOnSetup(complaint: string, pack: Metadata): Advice | undefined {
  const name = /could not install "([\w.-]+)"/.exec(complaint)?.[1];
  const [line] = parseLine(name ?? '');
  if (!name || !line) return undefined;
  const mistake = mistakeIn(line, hostSystem());
  if (!mistake) return adviceOnStandIn(name, pack);
  if (!mistake.instead) return { text: `${mistake.fault} Remove this from the dependencies:`, lines: name };
  return { text: `${mistake.fault} Write its line in the dependencies like this:`, lines: mistake.instead };
}
