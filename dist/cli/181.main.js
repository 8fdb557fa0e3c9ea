"use strict";
exports.id = 181;
exports.ids = [181];
exports.modules = {

/***/ 7181:
/***/ ((__unused_webpack_module, __webpack_exports__, __webpack_require__) => {

/* harmony export */ __webpack_require__.d(__webpack_exports__, {
/* harmony export */   M: () => (/* binding */ escapePattern),
/* harmony export */   loadPythonSource: () => (/* binding */ loadPythonSource),
/* harmony export */   o: () => (/* binding */ restrictionsFrom)
/* harmony export */ });
/* harmony import */ var node_fs__WEBPACK_IMPORTED_MODULE_0__ = __webpack_require__(3024);
/* harmony import */ var node_fs__WEBPACK_IMPORTED_MODULE_0___default = /*#__PURE__*/__webpack_require__.n(node_fs__WEBPACK_IMPORTED_MODULE_0__);
/* harmony import */ var node_path__WEBPACK_IMPORTED_MODULE_1__ = __webpack_require__(6760);
/* harmony import */ var node_path__WEBPACK_IMPORTED_MODULE_1___default = /*#__PURE__*/__webpack_require__.n(node_path__WEBPACK_IMPORTED_MODULE_1__);
/* harmony import */ var zod_mini__WEBPACK_IMPORTED_MODULE_13__ = __webpack_require__(8395);
/* harmony import */ var _problems_js__WEBPACK_IMPORTED_MODULE_2__ = __webpack_require__(2095);
/* harmony import */ var _system_paths_js__WEBPACK_IMPORTED_MODULE_3__ = __webpack_require__(9145);
/* harmony import */ var _targets_js__WEBPACK_IMPORTED_MODULE_4__ = __webpack_require__(8993);
/* harmony import */ var _cross_checks_js__WEBPACK_IMPORTED_MODULE_5__ = __webpack_require__(662);
/* harmony import */ var _document_js__WEBPACK_IMPORTED_MODULE_6__ = __webpack_require__(9329);
/* harmony import */ var _project_js__WEBPACK_IMPORTED_MODULE_7__ = __webpack_require__(9403);
/* harmony import */ var _read_text_js__WEBPACK_IMPORTED_MODULE_8__ = __webpack_require__(9525);
/* harmony import */ var _schema_js__WEBPACK_IMPORTED_MODULE_9__ = __webpack_require__(131);
/* harmony import */ var _toml_document_js__WEBPACK_IMPORTED_MODULE_10__ = __webpack_require__(5716);
/* harmony import */ var _validate_js__WEBPACK_IMPORTED_MODULE_11__ = __webpack_require__(2526);
/* harmony import */ var _value_types_js__WEBPACK_IMPORTED_MODULE_12__ = __webpack_require__(8631);














const USUAL_SCRIPTS = ['main.py', 'app.py', '__main__.py'];
const declared = zod_mini__WEBPACK_IMPORTED_MODULE_13__/* .looseObject */ ._H3({
    name: zod_mini__WEBPACK_IMPORTED_MODULE_13__/* .optional */ .lqM(_schema_js__WEBPACK_IMPORTED_MODULE_9__/* .configSchema */ .Qn.shape.name),
    'requires-python': zod_mini__WEBPACK_IMPORTED_MODULE_13__/* .optional */ .lqM(_value_types_js__WEBPACK_IMPORTED_MODULE_12__/* .text */ .Qq),
    dependencies: zod_mini__WEBPACK_IMPORTED_MODULE_13__/* .optional */ .lqM(zod_mini__WEBPACK_IMPORTED_MODULE_13__/* .array */ .YOg(_value_types_js__WEBPACK_IMPORTED_MODULE_12__/* .nonEmptyText */ .al)),
});
/** The lower bound of a specifier such as ">=3.9, <4". */
function restrictionsFrom(requiresPython = '') {
    const bounds = requiresPython.split(',').filter((clause) => /^\s*(>|~=|==)/.test(clause));
    const highest = bounds.map(_targets_js__WEBPACK_IMPORTED_MODULE_4__/* .parseVersion */ .ot).reduce((a, b) => ((0,_targets_js__WEBPACK_IMPORTED_MODULE_4__/* .isOlder */ .tW)(a, b) ? b : a), []);
    return highest.length > 0 ? { 'minimum-python-version': highest.slice(0, 3).join('.') } : undefined;
}
function readOverrides(document, file, kind) {
    const section = (0,_document_js__WEBPACK_IMPORTED_MODULE_6__/* .subDocument */ .QB)(document, ['tool', 'pyempaq']);
    const data = section.data ?? {};
    const basedir = (0,_cross_checks_js__WEBPACK_IMPORTED_MODULE_5__/* .resolveBasedir */ .dI)(data, node_path__WEBPACK_IMPORTED_MODULE_1___default().dirname(file));
    const settings = (0,_validate_js__WEBPACK_IMPORTED_MODULE_11__/* .validate */ .tf)(_schema_js__WEBPACK_IMPORTED_MODULE_9__/* .overridesSchema */ .Fq, { ...section, data }, (0,_cross_checks_js__WEBPACK_IMPORTED_MODULE_5__/* .crossCheck */ .DV)(data, basedir, kind));
    return { file, basedir, settings, locate: section.locate };
}
/** A project that needs no build: its metadata is written out, and its files are packed as they lie. */
function fromDeclaration(declaration, source, found) {
    const { name, dependencies, 'requires-python': requiresPython } = (0,_validate_js__WEBPACK_IMPORTED_MODULE_11__/* .validate */ .tf)(declared, declaration);
    const inferred = {
        ...found,
        name: name ?? found.name,
        exec: { ...found.exec, cwd: 'caller' },
        dependencies,
        'unpack-restrictions': restrictionsFrom(requiresPython),
    };
    const settings = (0,_project_js__WEBPACK_IMPORTED_MODULE_7__/* .applyOverrides */ .iu)(inferred, source.settings);
    (0,_validate_js__WEBPACK_IMPORTED_MODULE_11__/* .validate */ .tf)(zod_mini__WEBPACK_IMPORTED_MODULE_13__/* .object */ .Ikc({ name: _schema_js__WEBPACK_IMPORTED_MODULE_9__/* .configSchema */ .Qn.shape.name }), { ...declaration, data: settings });
    if (!(0,_project_js__WEBPACK_IMPORTED_MODULE_7__/* .hasTarget */ .oU)(settings.exec)) {
        const message = 'nothing says what to run. Add script = "FILE" under [tool.pyempaq.exec], or a [project.scripts] entry.';
        throw new _problems_js__WEBPACK_IMPORTED_MODULE_2__/* .ConfigError */ .xL({ ...source.locate(['exec']), message });
    }
    return { ...source, kind: 'project', settings };
}
function readInlineMetadata(file) {
    const shown = (0,_system_paths_js__WEBPACK_IMPORTED_MODULE_3__/* .displayPath */ .Gt)(file);
    const bytes = (0,node_fs__WEBPACK_IMPORTED_MODULE_0__.readFileSync)(file);
    // The code may be in any encoding that its coding line names; only the block must be Unicode.
    const isWide = bytes.subarray(0, 4).includes(0);
    const raw = isWide ? Buffer.from((0,_read_text_js__WEBPACK_IMPORTED_MODULE_8__/* .decodeText */ .g7)(bytes, shown)) : bytes;
    const lines = raw
        .toString('latin1')
        .replace(/^\xef\xbb\xbf/, '')
        .split(/\r\n?|\n/);
    const [start, second] = lines.flatMap((line, index) => (line.trimEnd() === '# /// script' ? [index + 1] : []));
    if (start === undefined)
        return (0,_toml_document_js__WEBPACK_IMPORTED_MODULE_10__/* .parseToml */ .M)('', shown);
    const following = lines.slice(start);
    const end = following.findIndex((line) => !/^#( |$)/.test(line));
    const comments = end < 0 ? following : following.slice(0, end);
    const length = comments.findLastIndex((line) => line.trimEnd() === '# ///');
    const fail = (line, message) => {
        throw new _problems_js__WEBPACK_IMPORTED_MODULE_2__/* .ConfigError */ .xL({ file: shown, line, column: 1, message });
    };
    if (length < 0)
        fail(start, 'this "# /// script" block is never closed with "# ///".');
    if (second !== undefined)
        fail(second, 'a script can have only one "# /// script" block.');
    const block = comments.slice(0, length).map((line) => line.slice(2));
    // Blank lines in front keep the line numbers true.
    const toml = Buffer.from('\n'.repeat(start) + block.join('\n'), 'latin1');
    if (toml.length > _read_text_js__WEBPACK_IMPORTED_MODULE_8__/* .MAX_CONFIG_BYTES */ .GW)
        fail(start, 'a configuration can be at most 1 MiB.');
    return (0,_toml_document_js__WEBPACK_IMPORTED_MODULE_10__/* .parseToml */ .M)((0,_read_text_js__WEBPACK_IMPORTED_MODULE_8__/* .decodeText */ .g7)(toml, shown), shown, '# '.length);
}
function escapePattern(name) {
    return name.replace(/[*?[]/g, '[$&]');
}
function loadScript(file) {
    const document = readInlineMetadata(file);
    const source = readOverrides(document, file, 'overrides');
    const script = (0,_system_paths_js__WEBPACK_IMPORTED_MODULE_3__/* .relativeInside */ .JA)(source.basedir, file);
    if (!script)
        throw new _problems_js__WEBPACK_IMPORTED_MODULE_2__/* .ConfigError */ .xL({ ...source.locate(['basedir']), message: '"basedir" must hold this script.' });
    const { include = [], requirements = [] } = source.settings;
    source.settings.include = [...[script, ...requirements].map(escapePattern), ...include];
    return fromDeclaration(document, source, { name: node_path__WEBPACK_IMPORTED_MODULE_1___default().parse(file).name, exec: { script } });
}
function loadPyproject(file) {
    const folder = node_path__WEBPACK_IMPORTED_MODULE_1___default().dirname(file);
    const has = (name) => (0,_system_paths_js__WEBPACK_IMPORTED_MODULE_3__/* .statOf */ ._N)(node_path__WEBPACK_IMPORTED_MODULE_1___default().join(folder, name)) !== undefined;
    const toml = /\.toml$/i.test(file) ? file : node_path__WEBPACK_IMPORTED_MODULE_1___default().join(folder, 'pyproject.toml');
    const document = (0,_toml_document_js__WEBPACK_IMPORTED_MODULE_10__/* .parseToml */ .M)((0,_system_paths_js__WEBPACK_IMPORTED_MODULE_3__/* .statOf */ ._N)(toml) ? (0,_read_text_js__WEBPACK_IMPORTED_MODULE_8__/* .readConfigText */ .im)(toml) : '', (0,_system_paths_js__WEBPACK_IMPORTED_MODULE_3__/* .displayPath */ .Gt)((0,_system_paths_js__WEBPACK_IMPORTED_MODULE_3__/* .statOf */ ._N)(toml) ? toml : file));
    const declares = (...key) => (0,_document_js__WEBPACK_IMPORTED_MODULE_6__/* .valueAt */ .fK)(document.data, key) !== undefined;
    const isPackage = has('setup.py') ||
        (has('setup.cfg') && /^\[(metadata|options)]/m.test((0,node_fs__WEBPACK_IMPORTED_MODULE_0__.readFileSync)(node_path__WEBPACK_IMPORTED_MODULE_1___default().join(folder, 'setup.cfg'), 'latin1'))) ||
        file !== toml ||
        declares('build-system') ||
        ['scripts', 'gui-scripts', 'dynamic'].some((key) => declares('project', key)) ||
        (declares('project') && has('src') && !USUAL_SCRIPTS.some(has) && !declares('tool', 'pyempaq', 'exec', 'script'));
    if (isPackage)
        return { kind: 'package', ...readOverrides(document, file, 'package') };
    if (!declares('project') && !declares('tool', 'pyempaq')) {
        const message = 'this has neither [project] nor [tool.pyempaq]. "pyempaq init" writes a starter pyempaq.yaml.';
        throw new _problems_js__WEBPACK_IMPORTED_MODULE_2__/* .ConfigError */ .xL({ ...document.locate([]), message });
    }
    const source = readOverrides(document, file, 'overrides');
    const declaration = (0,_document_js__WEBPACK_IMPORTED_MODULE_6__/* .subDocument */ .QB)(document, ['project']);
    const script = USUAL_SCRIPTS.find((name) => (0,_system_paths_js__WEBPACK_IMPORTED_MODULE_3__/* .statOf */ ._N)(node_path__WEBPACK_IMPORTED_MODULE_1___default().join(source.basedir, name)));
    // Never the folder's name: the pack's bytes must not depend on where the project lies.
    if (!declares('project', 'name') && !source.settings.name) {
        throw new _problems_js__WEBPACK_IMPORTED_MODULE_2__/* .ConfigError */ .xL({ ...source.locate([]), message: '"name" is missing.' });
    }
    return fromDeclaration({ ...declaration, data: declaration.data ?? {} }, source, { name: '', exec: { script } });
}
function loadPythonSource(file) {
    return /\.(toml|cfg)$/i.test(file) || node_path__WEBPACK_IMPORTED_MODULE_1___default().basename(file) === 'setup.py' ? loadPyproject(file) : loadScript(file);
}


/***/ }),

/***/ 5716:
/***/ ((__unused_webpack_module, __webpack_exports__, __webpack_require__) => {

/* harmony export */ __webpack_require__.d(__webpack_exports__, {
/* harmony export */   M: () => (/* binding */ parseToml)
/* harmony export */ });
/* harmony import */ var toml_eslint_parser__WEBPACK_IMPORTED_MODULE_0__ = __webpack_require__(9605);
/* harmony import */ var _problems_js__WEBPACK_IMPORTED_MODULE_1__ = __webpack_require__(2095);
/* harmony import */ var _document_js__WEBPACK_IMPORTED_MODULE_2__ = __webpack_require__(9329);



/** `margin`: the columns that a script's comment marks take up before each line. */
function parseToml(text, file, margin = 0) {
    const at = ({ line, column }) => ({
        file,
        line,
        column: column + 1 + margin,
    });
    const data = Object.create(null);
    const places = new Map();
    function put(path, value, key, node) {
        let parent = data;
        for (const [index, step] of path.entries()) {
            const next = path[index + 1];
            const id = JSON.stringify(path.slice(0, index + 1));
            if (!places.has(id))
                places.set(id, { key: at(key.loc.start), value: at(node.loc.start) });
            parent[step] ??= next === undefined ? value : typeof next === 'number' ? [] : Object.create(null);
            parent = parent[step];
        }
    }
    function addValue(path, node, key) {
        if (node.type === 'TOMLValue') {
            put(path, node.kind === 'string' ? node.value : text.slice(...node.range), key, node);
        }
        else if (node.type === 'TOMLArray') {
            put(path, [], key, node);
            node.elements.forEach((element, index) => addValue([...path, index], element, element));
        }
        else {
            put(path, Object.create(null), key, node);
            for (const pair of node.body)
                addPair(path, pair);
        }
    }
    function addPair(prefix, { key, value }) {
        addValue([...prefix, ...key.keys.map((part) => (part.type === 'TOMLBare' ? part.name : part.value))], value, key);
    }
    try {
        for (const node of (0,toml_eslint_parser__WEBPACK_IMPORTED_MODULE_0__/* .parseTOML */ .MD)(text, { tomlVersion: '1.1' }).body[0].body) {
            if (node.type === 'TOMLKeyValue')
                addPair([], node);
            else {
                put(node.resolvedKey, Object.create(null), node.key, node.key);
                for (const pair of node.body)
                    addPair(node.resolvedKey, pair);
            }
        }
    }
    catch (error) {
        const place = error instanceof toml_eslint_parser__WEBPACK_IMPORTED_MODULE_0__/* .ParseError */ .mB ? at({ line: error.lineNumber, column: error.column }) : { file };
        const reason = error instanceof RangeError ? 'this is nested too deeply' : (0,_problems_js__WEBPACK_IMPORTED_MODULE_1__/* .messageOf */ .bD)(error);
        throw new _problems_js__WEBPACK_IMPORTED_MODULE_1__/* .ConfigError */ .xL([(0,_document_js__WEBPACK_IMPORTED_MODULE_2__/* .explainPaste */ .HI)(text, file) ?? [], { ...place, message: `invalid TOML: ${reason}.` }].flat());
    }
    function locate(path, part = 'value') {
        if (path.length === 0)
            return at({ line: 1, column: 0 });
        return places.get(JSON.stringify(path))?.[part] ?? locate(path.slice(0, -1), 'key');
    }
    return { data, warnings: [], locate };
}


/***/ })

};
;