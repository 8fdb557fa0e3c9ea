"use strict";
exports.id = 627;
exports.ids = [627];
exports.modules = {

/***/ 4627:
/***/ ((__unused_webpack_module, __webpack_exports__, __webpack_require__) => {


// EXPORTS
__webpack_require__.d(__webpack_exports__, {
  writeLaunchers: () => (/* binding */ writeLaunchers)
});

// EXTERNAL MODULE: external "node:fs"
var external_node_fs_ = __webpack_require__(3024);
// EXTERNAL MODULE: external "node:path"
var external_node_path_ = __webpack_require__(6760);
var external_node_path_default = /*#__PURE__*/__webpack_require__.n(external_node_path_);
// EXTERNAL MODULE: external "node:stream/promises"
var promises_ = __webpack_require__(6466);
// EXTERNAL MODULE: ./node_modules/archiver/index.js + 33 modules
var archiver = __webpack_require__(2253);
// EXTERNAL MODULE: ./src/pack/write-pyz.ts + 2 modules
var write_pyz = __webpack_require__(6326);
// EXTERNAL MODULE: ./src/system/temporary.ts
var temporary = __webpack_require__(9538);
// EXTERNAL MODULE: ./src/targets.ts
var targets = __webpack_require__(8993);
// EXTERNAL MODULE: ./src/system/sha256.ts
var sha256 = __webpack_require__(8122);
;// CONCATENATED MODULE: ./src/launchers/macos-app.ts

const ICON_KINDS = {
    16: 'icp4',
    32: 'icp5',
    64: 'icp6',
    128: 'ic07',
    512: 'ic09',
    1024: 'ic10',
};
function pngAsIcns(png) {
    const header = Buffer.alloc(16);
    header.write('icns');
    header.writeUInt32BE(png.length + 16, 4);
    header.write(ICON_KINDS[png.readUInt32BE(16)] ?? 'ic08', 8);
    header.writeUInt32BE(png.length + 8, 12);
    return Buffer.concat([header, png]);
}
function infoPlist(name) {
    const info = {
        CFBundleName: name.replaceAll('&', '&amp;'),
        CFBundleIdentifier: `pyempaq.launcher.${(0,sha256/* sha256 */.sc)(name).slice(0, 16)}`,
        CFBundleExecutable: 'start',
        CFBundlePackageType: 'APPL',
        CFBundleIconFile: 'icon.icns',
    };
    const pairs = Object.entries(info).map(([key, value]) => `  <key>${key}</key><string>${value}</string>\n`);
    return `<?xml version="1.0" encoding="UTF-8"?>\n<plist version="1.0">\n<dict>\n${pairs.join('')}</dict>\n</plist>\n`;
}

// EXTERNAL MODULE: ./src/launchers/names.ts
var names = __webpack_require__(9249);
// EXTERNAL MODULE: ./src/system/installation.ts
var installation = __webpack_require__(7277);
;// CONCATENATED MODULE: ./src/launchers/scripts.ts


const NEWEST_MINOR_SOUGHT = 20;
const MACHINE_NAMES = {
    'linux-x64': 'linux-x86_64',
    'linux-arm64': 'linux-aarch64',
    'macos-x64': 'macos-x86_64',
    'macos-arm64': 'macos-arm64',
    'windows-x64': 'AMD64',
    'windows-arm64': 'ARM64',
};
function pythonDownloads({ python }, system) {
    return targets/* PLATFORMS */.P4.filter((platform) => (0,targets/* systemOf */.br)(platform) === system).flatMap((platform) => {
        const download = python?.download[platform];
        return download ? [{ ...download, machine: MACHINE_NAMES[platform] }] : [];
    });
}
/** The name, in a launcher archive, of an interpreter that came from a file in the project. */
function carriedPythonName({ sha256 }) {
    return `python-${sha256.slice(0, 20)}`;
}
// One pass, so that a value which looks like a placeholder stays text.
function fill(template, values) {
    return (0,installation/* readToolFile */.pQ)(`launcher-templates/${template}`).replace(/@([A-Z_]+)@/g, (_, key) => values[key] ?? '');
}
function shellQuote(text) {
    return `'${text.replaceAll("'", "'\\''")}'`;
}
function shellScript(description, system) {
    const minimum = (0,targets/* effectiveMinimum */.wk)(description['minimum-python']);
    const minors = Array.from({ length: NEWEST_MINOR_SOUGHT - (minimum[1] ?? 0) + 1 }, (_, index) => NEWEST_MINOR_SOUGHT - index);
    const downloads = pythonDownloads(description, system).map((item) => `${item.machine}) sha256=${item.sha256} file=${carriedPythonName(item)} url=${shellQuote(item.url ?? '')} ;;`);
    return fill('start.sh', {
        NAME: shellQuote(description.name),
        MINIMUM: minimum.join('.'),
        RESOURCES: system === 'macos' ? '../Resources' : '.',
        TERMINAL: String(description.desktop?.terminal ?? true),
        VERSIONED: minors.map((minor) => `python3.${minor}`).join(' '),
        DOWNLOADS: downloads.join('\n'),
    });
}
function batchScript(description) {
    const minimum = (0,targets/* effectiveMinimum */.wk)(description['minimum-python']);
    const downloads = pythonDownloads(description, 'windows').flatMap(({ machine, sha256, url = '' }) => [`sha=${sha256}`, `url=${url.replaceAll('%', '%%')}`].map((assignment) => `if "%PROCESSOR_ARCHITECTURE%"=="${machine}" set "pyempaq_${assignment}"`));
    const script = fill('start.cmd', {
        MINIMUM: minimum.join('.'),
        MINIMUM_TUPLE: minimum.join(', '),
        TERMINAL: String(description.desktop?.terminal ?? true),
        DOWNLOADS: downloads.join('\n'),
    });
    return script.replaceAll('\n', '\r\n');
}

;// CONCATENATED MODULE: ./src/launchers/write-launchers.ts










function contentsFor(system, pyz, description, members) {
    const { name, desktop } = description;
    const contentOf = (member) => members.find((item) => item.name === member)?.content;
    const carried = pythonDownloads(description, system).flatMap((download) => {
        const content = contentOf(download.member);
        return content ? [[carriedPythonName(download), content]] : [];
    });
    const beside = (folder) => [
        { name: `${folder}/${name}.pyz`, content: pyz, mode: 0o755 },
        ...[...new Map(carried)].map(([file, content]) => ({ name: `${folder}/${file}`, content })),
    ];
    if (system === 'windows') {
        return [{ name: `${name}/${name}.cmd`, content: Buffer.from(batchScript(description)) }, ...beside(name)];
    }
    const script = { content: Buffer.from(shellScript(description, system)), mode: 0o755 };
    if (system === 'linux')
        return [{ name: `${name}/${name}.sh`, ...script }, ...beside(name)];
    const app = `${name}.app/Contents`;
    const icon = contentOf(desktop?.icon);
    return [
        { name: `${app}/Info.plist`, content: Buffer.from(infoPlist(name)) },
        { name: `${app}/MacOS/start`, ...script },
        ...(Buffer.isBuffer(icon) ? [{ name: `${app}/Resources/icon.icns`, content: pngAsIcns(icon) }] : []),
        ...beside(`${app}/Resources`),
    ];
}
async function writeArchive(file, system, items) {
    const archive = system === 'linux' ? new archiver/* TarArchive */._J({ gzip: true }) : new archiver/* ZipArchive */.SJ();
    const written = (0,promises_.pipeline)(archive, (0,external_node_fs_.createWriteStream)(file));
    for (const { name, content, mode = 0o644 } of items) {
        const entry = { name, mode, date: write_pyz/* FIXED_DATE */.O };
        // Without `stats`, archiver orders files by when their stat calls return.
        if (typeof content === 'string')
            archive.file(content, { ...entry, stats: (0,external_node_fs_.statSync)(content) });
        else
            archive.append(content, entry);
    }
    await Promise.all([written, archive.finalize()]);
}
/** One archive per system, beside the pack. Returns their paths. */
function writeLaunchers(pyz, description, members) {
    return Promise.all(targets/* SYSTEMS */.LB.map(async (system) => {
        const file = external_node_path_default().join(external_node_path_default().dirname(pyz), (0,names/* launcherName */.m)(description.name, system));
        await (0,temporary/* writeAtomically */.vK)(file, (partial) => writeArchive(partial, system, contentsFor(system, pyz, description, members)));
        return file;
    }));
}


/***/ })

};
;