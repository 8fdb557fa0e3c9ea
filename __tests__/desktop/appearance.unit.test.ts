import { describe, expect, test } from '@jest/globals';
import fc from 'fast-check';
import { parse } from 'plist';
import { PNG } from 'pngjs';
import { parseIcon } from '../../src/formats/documents/icon.js';
import { readZip } from '../../src/formats/zip/reader.js';
import { firstNameIn } from '../../src/project/declared/author.js';
import { folder } from '../support/files.js';
import { metadataOf, packHere, tryPackHere } from '../support/in-process.js';
import { project } from '../support/projects.js';
import { bitmap, ICO_ICON, icoOf, PNG_ICON, SMALL_BITMAP } from './icons.js';

async function memberOf(pyz: string, name: string): Promise<Buffer | undefined> {
  return (await readZip(pyz)).find((item) => item.name === name)?.read();
}

describe('an .ico', () => {
  const [RED, BLUE] = ['0000ff00', 'ff000000'];
  test.each([
    [32, SMALL_BITMAP],
    [24, bitmap(24, 'ff00000000000000' + '0000ffff00000000')],
    [8, bitmap(8, '01020000' + '00010000', `${RED}${BLUE}00000000`)],
    [4, bitmap(4, '12000000' + '01000000', `${RED}${BLUE}00000000`)],
    [1, bitmap(1, '80000000' + '40000000', RED + BLUE)],
  ])('of %d bits becomes the same picture as a PNG', (_, image) => {
    const pixels = PNG.sync.read(parseIcon(icoOf(image))?.png as Buffer).data.toString('hex');
    expect(pixels).toMatch(/^ff0000ff0000ffff0000ffff......00$/);
  });

  test('gives its largest image, and a PNG of that name counts as a PNG', () => {
    expect([parseIcon(ICO_ICON), parseIcon(PNG_ICON)]).toEqual([{ png: PNG_ICON, ico: ICO_ICON }, { png: PNG_ICON }]);
  });

  test('is refused if it is cut short, and no damage gives an exception', () => {
    const whole = icoOf(SMALL_BITMAP);
    for (let length = 0; length < whole.length; length++) expect(parseIcon(whole.subarray(0, length))).toBeUndefined();
    const damage = fc.property(fc.nat(whole.length - 1), fc.nat(255), (at, value) => {
      parseIcon(Buffer.from(whole).fill(value, at, at + 1));
    });
    fc.assert(damage, { seed: 1, numRuns: 2000 });
  });
});

test.each<[object, Buffer | undefined, boolean]>([
  [{ icon: 'a.ico', launchers: true }, ICO_ICON, false],
  [{ icon: 'a.ico', desktop: true }, ICO_ICON, true],
  [{ icon: 'a.ico', desktop: { icon: 'b.png' } }, undefined, true],
])('%j packs the right icon, and only "desktop" adds an entry', async (settings, ico, hasEntry) => {
  const pyz = await packHere(project(settings, { 'a.ico': ICO_ICON, 'b.png': PNG_ICON }));
  expect([await memberOf(pyz, 'icon.png'), await memberOf(pyz, 'icon.ico')]).toEqual([PNG_ICON, ico]);
  expect((await metadataOf(pyz)).desktop !== null).toBe(hasEntry);
});

test.each<[object, number, string]>([
  [{ icon: 'b.png' }, 0, '"icon" has no effect'],
  [{ icon: 'none.png', desktop: true }, 1, 'does not exist'],
  [{ desktop: { id: 'my notes' } }, 1, 'must look like "org.example.Notes"'],
  [{ desktop: { id: `a.${'b'.repeat(127)}` } }, 1, 'at most 128'],
  ...['note', '*.note', '.tar.gz', 'c:', 'notes://', '.a"b'].map((item): [object, number, string] => [
    { desktop: { opens: [item] } },
    1,
    'must be one ending such as ".note"',
  ]),
  [{ desktop: { 'info-plist': { CFBundleExecutable: 'x' } } }, 1, 'cannot be changed'],
  [{ desktop: { 'info-plist': { CFBundleIdentifier: 'x' } } }, 1, 'is set by "desktop.id"'],
])('%j gives %d and says %s', async (settings, code, words) => {
  const result = await tryPackHere(project(settings, { 'b.png': PNG_ICON }));
  expect(result).toMatchObject({ code, stderr: expect.stringContaining(words) });
});

test('a scheme needs no quotes in YAML', async () => {
  const yaml = 'name: app\nexec: {script: main.py}\ndesktop:\n  opens:\n    - .Note\n    - notes:\n';
  const { desktop } = await metadataOf(await packHere(folder({ 'pyempaq.yaml': yaml, 'main.py': '' })));
  expect(desktop?.opens).toEqual(['.note', 'notes:']);
});

test('the macOS app has its name, version, identifier and further keys', async () => {
  const more = { NSCameraUsageDescription: 'To scan <notes>', LSUIElement: true, LSMinimumSystemVersion: '11.0' };
  const nested = { NSAppTransportSecurity: { NSAllowsLocalNetworking: true }, CFBundleLocalizations: ['es'] };
  const desktop = { name: 'R&D', 'info-plist': { ...more, ...nested } };
  const pyz = await packHere(project({ name: 'año', version: '1.2rc1', desktop }));
  expect(parse(String(await memberOf(pyz, 'Info.plist')))).toMatchObject({
    CFBundleName: 'R&D',
    CFBundleIdentifier: 'pyempaq.a-f1-o',
    CFBundleShortVersionString: '1.2.0',
    CFBundleVersion: '1.2.0',
    CFBundleExecutable: 'start',
    ...more,
    ...nested,
  });
});

describe('the publisher', () => {
  test.each([
    ['Ann Lee <ann@example.org>, Bo <bo@example.org>', 'Ann Lee'],
    ['"Lee, Inc." <ann@example.org>', 'Lee, Inc.'],
    ['ann@example.org', undefined],
    ['UNKNOWN', undefined],
  ])('of %s is %s', (people, name) => expect(firstNameIn(people)).toBe(name));

  test.each([
    ['', 'Ann'],
    ['publisher = "Notes Ltd"', 'Notes Ltd'],
  ])("is the project's author, unless it is given: %s", async (line, author) => {
    const toml = `[project]\nname = "app"\nversion = "1"\nauthors = [{name = "Ann"}]\n[tool.pyempaq.desktop]\n${line}`;
    const pyz = await packHere(folder({ 'pyproject.toml': toml, 'main.py': '' }));
    expect((await metadataOf(pyz)).author).toBe(author);
  });

  test.each([
    ['[tool.poetry]\nauthors = ["Bo <bo@example.org>"]', 'Bo'],
    ['[project]\nauthors = [{email = "bo@example.org"}]', ''],
    ['[[', ''],
  ])('beside a pyempaq.yaml, %j gives "%s"', async (toml, author) => {
    const pyz = await packHere(project({ desktop: true, lock: false }, { 'pyproject.toml': toml }));
    expect((await metadataOf(pyz)).author).toBe(author);
  });
});
