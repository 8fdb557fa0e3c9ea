import { describe, expect, test } from '@jest/globals';
import fc from 'fast-check';
import { omitting } from '../../src/pack/lock/omit.js';
import { oldestSystemOf } from '../../src/pack/lock/wheels/choose-wheels.js';
import { type Carried, Links, PYTHON } from '../../src/pack/survey/carried.js';
import { isOnlyTried, qtModulesImportedBy } from '../../src/pack/survey/look.js';
import { startingBinaries, systemNeeds } from '../../src/pack/survey/needs.js';
import { offeredOmissions } from '../../src/pack/survey/offer.js';
import { unusedOfQt } from '../../src/pack/survey/qt.js';
import { whatToInstall } from '../../src/pack/survey/system-libraries.js';
import { type Platform, systemOf } from '../../src/system/targets.js';

/** By "owner name". A list is what a binary links to, with its glibc or macOS as "@2.28". Null is any other file. */
type Files = Record<string, string[] | null>;

function carrying(platform: Platform, files: Files, requires: Carried['requires'] = {}): Carried {
  const described = Object.entries(files).map(([key, words]) => {
    const [owner, name] = key.split(' ');
    const binary = words && {
      links: words.filter((word) => !/^@\d/.test(word)),
      needsSystem: words.filter((word) => /^@\d/.test(word)),
    };
    return { owner, name, size: 1e6, binary: binary ?? undefined };
  });
  return { system: systemOf(platform), files: described, requires };
}

function needsOf(platform: Platform, files: Files, { qtModules = [] as string[], requires = {} } = {}) {
  const carried = carrying(platform, files, requires);
  const links = new Links(carried);
  const roots = startingBinaries(carried, links, { qtModules, standardModules: ['sqlite3'] });
  return systemNeeds(platform, roots, new Map([['a', []]]), carried, links);
}

const LIB = 'essentials PySide6/Qt/lib';
const PLUGINS = 'essentials PySide6/Qt/plugins';
const QT: Files = {
  'essentials PySide6/__init__.py': null,
  'essentials PySide6/QtCore.abi3.so': ['libQt6Core.so.6'],
  'essentials PySide6/QtGui.abi3.so': ['libQt6Gui.so.6'],
  'essentials PySide6/QtWidgets.abi3.so': ['libQt6Widgets.so.6'],
  'essentials PySide6/QtWidgets.pyi': null,
  'essentials PySide6/QtSql.abi3.so': ['libQt6Sql.so.6'],
  'essentials PySide6/QtQml.abi3.so': ['libQt6Qml.so.6'],
  'essentials PySide6/designer': ['libQt6Widgets.so.6'],
  [`${LIB}/libQt6Core.so.6`]: ['libicuuc.so.73', 'libglib-2.0.so.0'],
  [`${LIB}/libicuuc.so.73`]: [],
  [`${LIB}/libQt6Gui.so.6`]: ['libQt6Core.so.6', 'libEGL.so.1'],
  [`${LIB}/libQt6Widgets.so.6`]: ['libQt6Gui.so.6'],
  [`${LIB}/libQt6Svg.so.6`]: ['libQt6Gui.so.6'],
  [`${LIB}/libQt6Sql.so.6`]: ['libQt6Core.so.6'],
  [`${LIB}/libQt6Qml.so.6`]: ['libQt6Core.so.6'],
  [`${PLUGINS}/platforms/libqxcb.so`]: ['libQt6Gui.so.6', 'libxcb-cursor.so.0'],
  [`${PLUGINS}/platformthemes/libqgtk3.so`]: ['libgtk-3.so.0'],
  [`${PLUGINS}/imageformats/libqsvg.so`]: ['libQt6Svg.so.6'],
  [`${PLUGINS}/platforminputcontexts/libkeyboard.so`]: ['libQt6Qml.so.6'],
  [`${PLUGINS}/sqldrivers/libqsqlpsql.so`]: ['libQt6Sql.so.6', 'libpq.so.5'],
  'essentials PySide6/Qt/qml/QtMultimedia/libplugin.so': ['libQt6Multimedia.so.6'],
  'essentials PySide6/Qt/translations/qtbase_es.qm': null,
  'addons PySide6/QtMultimedia.abi3.so': ['libQt6Multimedia.so.6'],
  'addons PySide6/QtAsyncio/__init__.py': null,
  'addons PySide6/Qt/lib/libQt6Multimedia.so.6': ['libQt6Gui.so.6'],
  'addons PySide6/Qt/plugins/multimedia/libffmpeg.so': ['libavutil.so.61'],
  'addons PySide6/Qt/lib/libavutil.so.61': [],
  'addons PySide6/Qt/lib/libavutil.so': [],
};

describe('the libraries that a machine must have', () => {
  test.each<[string, Platform, Files, string[]]>([
    ['every Linux has these', 'linux-x64', { 'a a/m.so': ['libc.so.6', 'libstdc++.so.6', 'libz.so.1'] }, []],
    ['through a carried one', 'linux-x64', { 'a m.so': ['libb.so.1'], 'b libb.so.1': ['libGL.so.1'] }, ['libGL.so.1']],
    ['the Python brings it', 'linux-x64', { 'a m.so': ['libtk.so'], [`${PYTHON} python/lib/libtk.so`]: null }, []],
    ['nothing links to it', 'linux-x64', { 'a m.abi3.so': [], 'a libcuda_part.so': ['libcublas.so.12'] }, []],
    ['a plugin', 'linux-x64', { 'a a/plugins/m.so': ['libpq.so.5'] }, []],
    ['loaded through ctypes', 'linux-x64', { 'a a/libglfw.so': ['libX11.so.6'] }, ['libX11.so.6']],
    [
      "of the Python's modules, those that are imported",
      'linux-x64',
      { [`${PYTHON} _sqlite3.so`]: ['libsqlite3.so.0'], [`${PYTHON} _tkinter.so`]: ['libtk8.6.so'] },
      ['libsqlite3.so.0'],
    ],
    [
      "Windows' own, in any case",
      'windows-x64',
      { 'a m.pyd': ['KERNEL32.dll', 'api-ms-win-crt-heap-l1-1-0.dll', 'WINSPOOL.DRV', 'B.DLL'], 'a b.dll': [] },
      [],
    ],
    ['the C++ runtime', 'windows-x64', { 'a m.pyd': ['MSVCP140.dll'] }, ['msvcp140.dll']],
    ["a stranger's copy of it", 'windows-x64', { 'a m.pyd': ['msvcp140.dll'], 'c msvcp140.dll': [] }, ['msvcp140.dll']],
    ["a dependency's copy", 'windows-x64', { 'a m.pyd': ['msvcp140.dll'], 'b msvcp140.dll': [] }, []],
    ['its own package', 'windows-x64', { 'a m.pyd': ['msvcp140.dll'], 'msvc-runtime msvcp140.dll': [] }, []],
    [
      "macOS's own, a carried one, and one of Homebrew",
      'macos-arm64',
      { 'a m.so': ['/usr/lib/libc++.1.dylib', '@rpath/libb.dylib', '/opt/homebrew/libb.dylib'], 'a libb.dylib': [] },
      ['/opt/homebrew/libb.dylib'],
    ],
  ])('%s', (_, platform, files, expected) => {
    expect(Object.keys(needsOf(platform, files, { requires: { a: ['b'] } }).libraries)).toEqual(expected);
  });

  test.each([
    [['Core'], ['libglib-2.0.so.0']],
    [
      ['Widgets', 'Sql'],
      ['libEGL.so.1', 'libglib-2.0.so.0', 'libxcb-cursor.so.0'],
    ],
  ])('for Qt with %j', (qtModules, expected) => {
    expect(Object.keys(needsOf('linux-x64', QT, { qtModules }).libraries)).toEqual(expected);
  });

  test.each([
    ['libxcb-cursor.so.0', 'libxcb-cursor0'],
    ['libxcb-icccm.so.4', 'libxcb-icccm4'],
    ['libX11.so.6', 'libx11-6'],
    ['libdbus-1.so.3', 'libdbus-1-3'],
    ['libgssapi_krb5.so.2', 'libgssapi-krb5-2'],
    ['libgthread-2.0.so.0', 'libglib2.0-0'],
    ['libnss3.so', 'libnss3'],
    ['lib; rm -rf ~', ''],
  ])('%s is in %j', (library, expected) => {
    expect(whatToInstall(library, 'linux', 'linux-x64')).toBe(expected);
  });

  test.each([
    ['try:\n  from . import pool\nexcept ImportError:\n  raise SystemExit', true],
    ['try:\n  from . import pool\nexcept ImportError:\n  pass\nimport a.pool', false],
    ['importlib.import_module("pool")', false],
  ])('a module that %j imports is optional: %s', (source, expected) => {
    expect(isOnlyTried({ name: 'a/pool.abi3.so', owner: 'a', size: 0 }, [source])).toBe(expected);
  });

  test("of Qt's modules, only those count that the program cannot do without", () => {
    const source =
      'from qtpy import QtGui  # QtSql\nimport PyQt6.QtSvg\ntry:\n  import PyQt6.QtPdf\nexcept ImportError: pass';
    expect(qtModulesImportedBy([source])).toEqual(['Gui', 'Svg']);
  });
});

describe('the oldest system', () => {
  test.each<[Platform, Files, string]>([
    [
      'linux-x64',
      { 'a m.so': ['@2.9', '@2.28'], 'a a/plugins/p.so': ['@2.38'], 'has-pure-too m.so': ['@2.39'] },
      '2.28',
    ],
    ['macos-arm64', { 'a m.so': ['@26.0'], [`${PYTHON} python/bin/python3.12`]: ['@11.0'] }, '11.0'],
  ])('by the binaries on %s', (platform, files, expected) => {
    expect(needsOf(platform, files).oldest).toBe(expected);
  });

  test.each<[string, Platform, number[]]>([
    ['manylinux_2_28_x86_64.manylinux2014_x86_64', 'linux-x64', [2, 17]],
    ['macosx_15_0_arm64', 'macos-arm64', [15, 0]],
    ['macosx_10_13_universal2', 'macos-x64', [10, 13]],
    ['macosx_10_13_universal2', 'macos-arm64', [11, 0]],
    ['win_amd64', 'windows-x64', []],
    ['any', 'linux-x64', []],
  ])('by the name %s on %s', (tag, platform, expected) => {
    expect(oldestSystemOf(`a-1-py3-none-${tag}.whl`, { platform, python: '3.12' })).toEqual(expected);
  });
});

describe('what a Qt program can do without', () => {
  const carried = carrying('linux-x64', QT);
  const unusedWith = (modules: string[]) => unusedOfQt(modules, carried, new Links(carried));
  const offerFor = (modules: string[]) =>
    offeredOmissions([{ files: carried.files, unused: new Set(unusedWith(modules)) }]);
  const keptWith = (modules: string[]) =>
    carried.files.filter((file) => !unusedWith(modules).includes(file)).map(({ name }) => name.replace(/.*\//, ''));

  test('a window keeps what it links to, and the plugins that bring nothing large', () => {
    expect(keptWith(['Widgets']).join(' ')).toBe(
      '__init__.py QtCore.abi3.so QtGui.abi3.so QtWidgets.abi3.so libQt6Core.so.6 libicuuc.so.73 libQt6Gui.so.6 ' +
        'libQt6Widgets.so.6 libQt6Svg.so.6 libqxcb.so libqgtk3.so libqsvg.so qtbase_es.qm',
    );
  });

  test.each([
    ['Sql', ['libqsqlpsql.so']],
    ['Qml', ['libkeyboard.so', 'libplugin.so', 'libffmpeg.so', 'libavutil.so.61']],
  ])('Qt%s brings %j', (module, expected) => {
    expect(keptWith([module])).toEqual(expect.arrayContaining(expected));
  });

  test('a package is offered whole, unless one of its modules is used', () => {
    const offersAddons = (modules: string[]) => offerFor(modules).includes('addons');
    expect([['Widgets'], ['Asyncio'], ['Multimedia']].map(offersAddons)).toEqual([true, false, false]);
  });

  test('whatever is imported, the offer takes just the unused files', () => {
    const modules = fc.subarray(['Gui', 'Widgets', 'Sql', 'Qml', 'Multimedia', 'Asyncio']);
    const takesTheUnused = fc.property(modules, (imported) => {
      const offer = offerFor(imported);
      const omits = omitting(offer.filter((item) => item.includes('/')));
      const taken = carried.files.filter(({ name, owner }) => offer.includes(owner) || omits(name));
      const unused = unusedWith(imported);
      expect(taken.filter((file) => !unused.includes(file))).toEqual([]);
      // No pattern tells that one from the same library's other name.
      expect(unused.filter((file) => !taken.includes(file) && !file.name.endsWith('libavutil.so'))).toEqual([]);
    });
    fc.assert(takesTheUnused, { seed: 38 });
  });
});
