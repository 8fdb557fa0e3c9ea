"use strict";
exports.id = 856;
exports.ids = [856];
exports.modules = {

/***/ 856:
/***/ ((__unused_webpack_module, __webpack_exports__, __webpack_require__) => {

// ESM COMPAT FLAG
__webpack_require__.r(__webpack_exports__);

// EXPORTS
__webpack_require__.d(__webpack_exports__, {
  inspectCommand: () => (/* binding */ inspectCommand)
});

// EXTERNAL MODULE: external "node:fs"
var external_node_fs_ = __webpack_require__(3024);
// EXTERNAL MODULE: ./src/targets.ts
var targets = __webpack_require__(8993);
// EXTERNAL MODULE: ./src/text.ts
var src_text = __webpack_require__(8992);
;// CONCATENATED MODULE: ./src/pack/facts.ts


function shellWord(word) {
    return /^[\w@%+=:,./-]+$/.test(word) ? word : JSON.stringify(word);
}
function whatRuns({ exec }) {
    const words = exec.entrypoint ?? (exec.module ? ['-m', exec.module] : [exec.script ?? '']);
    const command = exec.function ? `${exec.function}()` : ['python', ...words].map(shellWord).join(' ');
    const defaults = exec['default-args'].map(shellWord).join(' ');
    return defaults ? `${command} (default arguments: ${defaults})` : command;
}
function dependenciesOf({ requirements, dependencies }) {
    return (0,src_text/* withoutCredentials */.ri)([...dependencies, ...requirements.map((file) => `-r ${file}`)].join(', ')) || 'none';
}
/** A pack in words, for `inspect` and the job summary alike. */
function factsOf(description) {
    const { systems, bundle, tools, desktop, locked } = description;
    const bySystem = (label, describe) => {
        const values = targets/* SYSTEMS */.LB.map((system) => [`${label} (${system})`, describe(systems[system])]);
        return new Set(values.map(([, value]) => value)).size === 1 ? [[label, describe(systems.linux)]] : values;
    };
    const facts = [
        ...bySystem('Runs', whatRuns),
        ['Python', `${(0,targets/* effectiveMinimum */.wk)(description['minimum-python']).join('.')} or later`],
        ...bySystem('Dependencies', dependenciesOf),
        ['Locked', locked ? 'yes, with hashes' : ''],
        ['Offline on', Object.keys(bundle?.targets ?? {}).join(', ')],
        ['Tools', tools.map((tool) => tool.command).join(', ')],
        ['Menu entry', desktop?.name ?? ''],
    ];
    return facts.filter(([, value]) => value !== '');
}

// EXTERNAL MODULE: ./src/pack/read-pyz.ts
var read_pyz = __webpack_require__(6963);
// EXTERNAL MODULE: ./src/system/sha256.ts
var system_sha256 = __webpack_require__(8122);
// EXTERNAL MODULE: ./src/cli/terminal.ts
var terminal = __webpack_require__(1028);
;// CONCATENATED MODULE: ./src/cli/inspect.ts






async function inspectCommand(file, json = false) {
    const opened = await (0,read_pyz/* openPack */.g)(file);
    const { metadata, members } = opened;
    const damaged = await (0,read_pyz/* findDamage */.T)(opened);
    const payload = damaged.includes('orig.zip') ? [] : await members.find(({ name }) => name === 'orig.zip')?.asZip();
    const files = (payload ?? []).filter(({ name }) => !name.endsWith('/')).map(({ name, size }) => ({ name, size }));
    const [size, sha256] = [(0,external_node_fs_.statSync)(file).size, await (0,system_sha256/* sha256OfFile */.Vq)(file)];
    const intact = damaged.length === 0;
    if (json) {
        (0,terminal/* printJson */.Q2)({ ...metadata, size, sha256, intact, damaged, files });
    }
    else {
        const facts = [
            ['Name', metadata.name],
            ['Size', (0,src_text/* formatSize */.Xq)(size)],
            ['SHA-256', sha256],
            ['Integrity', intact ? 'intact' : `DAMAGED: ${damaged.join(', ')}`],
            ...factsOf(metadata),
        ];
        const lines = facts.map(([label, value]) => `${`${label}:`.padEnd(13)} ${value}`);
        if (metadata.bundle) {
            lines.push('', 'Bundled packages:');
            lines.push(...metadata.bundle.packages.map(({ name, version, licence }) => `  ${name} ${version} (${licence})`));
        }
        const listing = files.map((item) => `${(0,src_text/* formatSize */.Xq)(item.size).padStart(10)}  ${item.name}`);
        (0,terminal/* print */.yy)([...lines, '', `${(0,src_text/* count */.U9)(files.length, 'file')}:`, ...listing].join('\n'));
    }
    return intact ? 0 : 1;
}


/***/ }),

/***/ 6963:
/***/ ((__unused_webpack_module, __webpack_exports__, __webpack_require__) => {

/* harmony export */ __webpack_require__.d(__webpack_exports__, {
/* harmony export */   T: () => (/* binding */ findDamage),
/* harmony export */   g: () => (/* binding */ openPack)
/* harmony export */ });
/* harmony import */ var _problems_js__WEBPACK_IMPORTED_MODULE_0__ = __webpack_require__(2095);
/* harmony import */ var _system_sha256_js__WEBPACK_IMPORTED_MODULE_1__ = __webpack_require__(8122);
/* harmony import */ var _system_zip_reader_js__WEBPACK_IMPORTED_MODULE_2__ = __webpack_require__(2268);
/* harmony import */ var _metadata_js__WEBPACK_IMPORTED_MODULE_3__ = __webpack_require__(4496);




const MAX_METADATA_BYTES = 32 << 20;
async function openPack(file) {
    const refuse = (message) => new _problems_js__WEBPACK_IMPORTED_MODULE_0__/* .UserError */ .yo({ file, message });
    try {
        const members = await (0,_system_zip_reader_js__WEBPACK_IMPORTED_MODULE_2__/* .readZip */ .u)(file);
        const item = members.find(({ name }) => name === 'metadata.json');
        if (!item || item.size > MAX_METADATA_BYTES)
            throw refuse('this is a zip, but not a pack made by this tool.');
        const text = (await item.read()).toString();
        const metadata = JSON.parse(text);
        if (typeof metadata.format !== 'number')
            throw refuse('this was packed by another tool. Pack it again with this one.');
        if (metadata.format > _metadata_js__WEBPACK_IMPORTED_MODULE_3__/* .FORMAT */ .uB)
            throw refuse(`this pack has format ${metadata.format}. Use a newer pyempaq.`);
        if (metadata.install !== `${metadata.name}-${(0,_metadata_js__WEBPACK_IMPORTED_MODULE_3__/* .contentId */ .fm)(text)}`) {
            throw refuse('this pack is damaged: metadata.json does not match its digest.');
        }
        return { metadata, members };
    }
    catch (error) {
        if (error instanceof _problems_js__WEBPACK_IMPORTED_MODULE_0__/* .UserError */ .yo)
            throw error;
        if ((0,_problems_js__WEBPACK_IMPORTED_MODULE_0__/* .systemErrorCode */ .vq)(error))
            throw refuse(`cannot be read: ${(0,_problems_js__WEBPACK_IMPORTED_MODULE_0__/* .describeSystemError */ .Zo)(error)}`);
        throw refuse(`this is not a pack, or it is damaged (${(0,_problems_js__WEBPACK_IMPORTED_MODULE_0__/* .messageOf */ .bD)(error)}).`);
    }
}
/** Names the members that are missing, unlisted or changed. */
async function findDamage({ metadata, members }) {
    const damaged = Object.keys(metadata.digests).filter((name) => !members.some((member) => member.name === name));
    for (const member of members.filter(({ name }) => name !== 'metadata.json')) {
        const digest = await member
            .open()
            .then(_system_sha256_js__WEBPACK_IMPORTED_MODULE_1__/* .sha256OfStream */ .z4)
            .catch(() => 'unreadable');
        if (digest !== metadata.digests[member.name])
            damaged.push(member.name);
    }
    return damaged;
}


/***/ }),

/***/ 2268:
/***/ ((__unused_webpack_module, __webpack_exports__, __webpack_require__) => {

/* harmony export */ __webpack_require__.d(__webpack_exports__, {
/* harmony export */   u: () => (/* binding */ readZip)
/* harmony export */ });
/* harmony import */ var node_fs__WEBPACK_IMPORTED_MODULE_0__ = __webpack_require__(3024);
/* harmony import */ var node_fs__WEBPACK_IMPORTED_MODULE_0___default = /*#__PURE__*/__webpack_require__.n(node_fs__WEBPACK_IMPORTED_MODULE_0__);
/* harmony import */ var node_fs_promises__WEBPACK_IMPORTED_MODULE_1__ = __webpack_require__(1455);
/* harmony import */ var node_fs_promises__WEBPACK_IMPORTED_MODULE_1___default = /*#__PURE__*/__webpack_require__.n(node_fs_promises__WEBPACK_IMPORTED_MODULE_1__);
/* harmony import */ var node_stream_consumers__WEBPACK_IMPORTED_MODULE_2__ = __webpack_require__(8321);
/* harmony import */ var node_stream_consumers__WEBPACK_IMPORTED_MODULE_2___default = /*#__PURE__*/__webpack_require__.n(node_stream_consumers__WEBPACK_IMPORTED_MODULE_2__);
/* harmony import */ var node_util__WEBPACK_IMPORTED_MODULE_3__ = __webpack_require__(7975);
/* harmony import */ var node_util__WEBPACK_IMPORTED_MODULE_3___default = /*#__PURE__*/__webpack_require__.n(node_util__WEBPACK_IMPORTED_MODULE_3__);
/* harmony import */ var yauzl__WEBPACK_IMPORTED_MODULE_4__ = __webpack_require__(663);





/** Serves yauzl's many small reads of the directory from one block at a time. */
class FileRange extends yauzl__WEBPACK_IMPORTED_MODULE_4__.RandomAccessReader {
    file;
    offset;
    block = { start: 0, bytes: Buffer.alloc(0) };
    constructor(file, offset) {
        super();
        this.file = file;
        this.offset = offset;
    }
    _readStreamForRange(start, end) {
        return (0,node_fs__WEBPACK_IMPORTED_MODULE_0__.createReadStream)(this.file, { start: this.offset + start, end: this.offset + end - 1 });
    }
    read(into, at, length, position, done) {
        const copy = () => {
            const from = position - this.block.start;
            const copied = this.block.bytes.copy(into, at, from, from + length);
            done(copied === length ? null : new Error('unexpected end of file'));
        };
        const { start, bytes } = this.block;
        if (position >= start && position + length <= start + bytes.length)
            return queueMicrotask(copy);
        (0,node_stream_consumers__WEBPACK_IMPORTED_MODULE_2__.buffer)(this._readStreamForRange(position, position + Math.max(length, 1 << 17))).then((fresh) => {
            this.block = { start: position, bytes: fresh };
            queueMicrotask(copy);
        }, done);
    }
}
async function readRange(file, offset, size) {
    const zip = await new Promise((resolve, reject) => {
        // yauzl's own decoding rewrites or refuses names that are legal on Linux.
        const options = { autoClose: false, decodeStrings: false };
        yauzl__WEBPACK_IMPORTED_MODULE_4__.fromRandomAccessReader(new FileRange(file, offset), size, options, (error, opened) => error ? reject(error) : resolve(opened));
    });
    const items = [];
    zip.on('entry', (entry) => {
        const open = () => (0,node_util__WEBPACK_IMPORTED_MODULE_3__.promisify)(zip.openReadStream.bind(zip))(entry);
        items.push({
            name: entry.fileName.toString(),
            size: entry.uncompressedSize,
            mode: entry.externalFileAttributes >>> 16,
            open,
            read: async () => (0,node_stream_consumers__WEBPACK_IMPORTED_MODULE_2__.buffer)(await open()),
            asZip: async () => {
                const start = offset + entry.relativeOffsetOfLocalHeader;
                const header = await (0,node_stream_consumers__WEBPACK_IMPORTED_MODULE_2__.buffer)((0,node_fs__WEBPACK_IMPORTED_MODULE_0__.createReadStream)(file, { start, end: start + 29 }));
                return readRange(file, start + 30 + header.readUInt16LE(26) + header.readUInt16LE(28), entry.compressedSize);
            },
        });
    });
    return new Promise((resolve, reject) => zip.once('end', () => resolve(items)).once('error', reject));
}
async function readZip(file) {
    return readRange(file, 0, (await (0,node_fs_promises__WEBPACK_IMPORTED_MODULE_1__.stat)(file)).size);
}


/***/ })

};
;