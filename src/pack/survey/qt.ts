// Which of Qt's files a program loads. PySide and PyQt hold all of Qt, and most programs use a small part.
import { baseName, type Carried, type CarriedFile, isExtensionModule, type Links } from './carried.js';

const BINDING = /^(PySide[26]|PyQt[56])\//;
// As in libQt6Gui.so.6, Qt6Gui.dll, the framework's QtGui, and the module QtGui.abi3.so.
const OF_A_MODULE = /^(?:lib)?Qt[56]?([A-Z3]\w*)/;
const IN_PLUGIN_FOLDER = /\/plugins\/([^/]+)\//;
// Without its system's one of these, no window opens. Qt falls back to X11 where its plugin for Wayland does not load.
const WINDOW_PLUGIN = /\/plugins\/platforms\/(libqxcb\.so|qwindows\.dll|libqcocoa\.dylib)$/;
// A plugin that would bring one of these along is no loss to a program that does not use it.
const LARGE_MODULES = ['Pdf', 'Qml'];

/** The plugin folders and helper programs that each module uses. Any other plugin is taken to be for QtGui or QtCore. */
const USED_BY: Record<string, RegExp> = {
  '3DRender': /\/plugins\/(geometryloaders|renderers|renderplugins|sceneparsers)\//,
  Designer: /\/plugins\/designer\//,
  Location: /\/plugins\/geoservices\//,
  Multimedia: /\/plugins\/multimedia\//,
  Network: /\/plugins\/(networkinformation|tls)\//,
  Positioning: /\/plugins\/position\//,
  PrintSupport: /\/plugins\/printsupport\//,
  Qml: /\/qml\//,
  Quick3D: /\/plugins\/assetimporters\//,
  Scxml: /\/plugins\/scxmldatamodel\//,
  Sensors: /\/plugins\/sensors\//,
  SerialBus: /\/plugins\/canbus\//,
  Sql: /\/plugins\/sqldrivers\//,
  TextToSpeech: /\/plugins\/texttospeech\//,
  UiTools: /\/plugins\/designer\/|\/(rcc|uic)(\.exe)?$/,
  WebEngineCore: /\/(resources|qtwebengine_locales)\/|\/QtWebEngineProcess/,
  WebView: /\/plugins\/webview\//,
};
// For those who build on Qt, and not for a running program.
const FOR_DEVELOPERS =
  /^\w+\/(bindings|doc|examples|glue|include|lib|typesystems|Qt6?\/(metatypes|qsci))\/|\/plugins\/(qmllint|qmlls)\/|\.(pyi|lib)$/;

export function isOfQt({ name }: { name: string }): boolean {
  return BINDING.test(name);
}

/** "Gui" for QtGui's library and for its module. */
export function moduleOf(file: CarriedFile): string | undefined {
  return OF_A_MODULE.exec(baseName(file))?.[1];
}

/** Names such as "Gui", wherever the text has QtGui: a program may also import by a string, or through a .ui file. */
export function modulesNamedIn(text: string): string[] {
  return [...text.matchAll(/\bQt([A-Z3]\w+)/g)].map(([, module = '']) => module);
}

function modulesAmong(files: Iterable<CarriedFile>): string[] {
  return [...files].flatMap((file) => moduleOf(file) ?? []);
}

function extensionsFor(modules: string[], { files }: Carried): CarriedFile[] {
  const isBinding = (file: CarriedFile): boolean => isOfQt(file) && file.name.split('/').length === 2;
  return files.filter((file) => isBinding(file) && isExtensionModule(file) && modules.includes(moduleOf(file) ?? ''));
}

/** The binaries without which a program that imports these modules does not start. */
export function neededOfQt(modules: string[], carried: Carried, links: Links): CarriedFile[] {
  const extensions = extensionsFor(modules, carried);
  const opensWindows = modulesAmong(links.loadedWith(extensions)).includes('Gui');
  const plugins = opensWindows ? carried.files.filter((file) => isOfQt(file) && WINDOW_PLUGIN.test(file.name)) : [];
  return [...extensions, ...plugins];
}

/** A wheel holds no links, so it has one library under several names, such as libavutil.so and libavutil.so.61. */
function stemOf(file: { name: string }): string {
  return baseName(file).toLowerCase().split('.')[0] ?? '';
}

/** Its module, if it lies in a framework, or in a package of pure Python such as QtAsyncio. */
export function moduleOfFolder({ name }: CarriedFile): string | undefined {
  return (/\/Qt(\w+)\.framework\//.exec(name) ?? /^\w+\/Qt([A-Z]\w+)\//.exec(name))?.[1];
}

function usersOf({ name }: CarriedFile): string[] {
  return Object.keys(USED_BY).filter((module) => USED_BY[module]?.test(name));
}

/** The imported modules, and those that they or their QML types link to. */
function loadedModules(imported: string[], carried: Carried, links: Links): string[] {
  const modules = new Set(['Core', ...imported]);
  let known = 0;
  while (modules.size > known) {
    known = modules.size;
    const roots = extensionsFor([...modules], carried);
    const hasQml = modulesAmong(roots).includes('Qml');
    if (hasQml) roots.push(...carried.files.filter((file) => isOfQt(file) && usersOf(file).includes('Qml')));
    for (const module of modulesAmong(links.loadedWith(roots))) modules.add(module);
  }
  return [...modules];
}

/** Qt's files that a program with these imports never opens. Where in doubt, a file is not among them. */
export function unusedOfQt(imported: string[], carried: Carried, links: Links): CarriedFile[] {
  const modules = loadedModules(imported, carried, links);
  const files = carried.files.filter(isOfQt);
  const linkedStems = new Set(files.flatMap(({ binary }) => binary?.links.map((name) => stemOf({ name })) ?? []));

  function bringsLargeModule(plugin: CarriedFile): boolean {
    const brought = modulesAmong(links.loadedWith([plugin]));
    return LARGE_MODULES.some((module) => brought.includes(module) && !modules.includes(module));
  }

  /** By Python or by Qt itself, as opposed to being linked to. */
  function isOpened(file: CarriedFile): boolean {
    if (FOR_DEVELOPERS.test(file.name)) return false;
    const users = usersOf(file);
    if (users.length > 0) return users.some((module) => modules.includes(module));
    if (IN_PLUGIN_FOLDER.test(file.name)) return !bringsLargeModule(file);
    if (/\.app\//.test(file.name)) return false;
    const module = moduleOfFolder(file) ?? (file.binary ? moduleOf(file) : undefined);
    if (module) return modules.includes(module);
    if (!file.binary || isExtensionModule(file)) return true;
    // Qt opens some libraries by name, such as the one that draws without a graphics card.
    const isLibrary = /\.(dll|dylib|so)\b/i.test(baseName(file));
    return isLibrary && !linkedStems.has(stemOf(file));
  }

  const ofOthers = carried.files.filter((file) => !isOfQt(file));
  const used = links.loadedWith([...files.filter(isOpened), ...ofOthers]);
  return files.filter((file) => !used.has(file));
}
