// A web app whose file is run as a script ends at once, with exit code 0, and has served nothing.
import { impliedSettings } from '../../project/applications.js';
import { settingsToServe } from '../../project/lacking-settings.js';
import { addThis, type Setting } from '../../project/setting-lines.js';
import type { CompleteSource } from '../../project/source.js';
import type { Reporter } from '../../system/problems.js';
import type { Description } from '../pyz/metadata.js';

/** A project with cases knows what its program is to do. */
export function servingSettingsOf(source: CompleteSource, { package: info, smoke, systems }: Description): Setting[] {
  return info || smoke.length > 0 ? [] : settingsToServe(source, systems.linux.exec);
}

export function warnOfUnserved(source: CompleteSource, settings: Setting[], reporter: Reporter): void {
  if (settings.length === 0) return;
  const lines = addThis(source.file, [...impliedSettings(source), ...settings]);
  const replacing = source.isBare ? '' : ', in place of any "script" or "module"';
  reporter.warn({
    message: `the program is a web app, but nothing starts its server. To serve it${replacing}, ${lines}`,
  });
}
