export const id = 839;
export const ids = [839];
export const modules = {

/***/ 33839:
/***/ ((__unused_webpack_module, __webpack_exports__, __webpack_require__) => {


// EXPORTS
__webpack_require__.d(__webpack_exports__, {
  M: () => (/* binding */ escapePattern),
  loadPythonSource: () => (/* binding */ loadPythonSource),
  o: () => (/* binding */ restrictionsFrom)
});

// EXTERNAL MODULE: external "node:fs"
var external_node_fs_ = __webpack_require__(73024);
// EXTERNAL MODULE: external "node:path"
var external_node_path_ = __webpack_require__(76760);
var external_node_path_default = /*#__PURE__*/__webpack_require__.n(external_node_path_);
// EXTERNAL MODULE: ./node_modules/zod/v4/mini/schemas.js + 5 modules
var schemas = __webpack_require__(28395);
// EXTERNAL MODULE: ./src/problems.ts
var problems = __webpack_require__(62095);
// EXTERNAL MODULE: ./src/system/paths.ts
var paths = __webpack_require__(69145);
// EXTERNAL MODULE: ./src/targets.ts
var targets = __webpack_require__(38993);
// EXTERNAL MODULE: ./src/config/cross-checks.ts
var cross_checks = __webpack_require__(10662);
// EXTERNAL MODULE: ./src/config/document.ts
var config_document = __webpack_require__(39329);
// EXTERNAL MODULE: ./src/config/project.ts
var project = __webpack_require__(49403);
// EXTERNAL MODULE: ./src/config/read-text.ts
var read_text = __webpack_require__(74610);
// EXTERNAL MODULE: ./src/config/schema.ts
var schema = __webpack_require__(90131);
// EXTERNAL MODULE: ./node_modules/toml-eslint-parser/lib/index.mjs + 3 modules
var lib = __webpack_require__(9605);
;// CONCATENATED MODULE: ./src/config/toml-document.ts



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
        for (const node of (0,lib/* parseTOML */.MD)(text, { tomlVersion: '1.1' }).body[0].body) {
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
        const place = error instanceof lib/* ParseError */.mB ? at({ line: error.lineNumber, column: error.column }) : { file };
        const reason = error instanceof RangeError ? 'this is nested too deeply' : (0,problems/* messageOf */.bD)(error);
        throw new problems/* ConfigError */.xL([(0,config_document/* explainPaste */.HI)(text, file) ?? [], { ...place, message: `invalid TOML: ${reason}.` }].flat());
    }
    function locate(path, part = 'value') {
        if (path.length === 0)
            return at({ line: 1, column: 0 });
        return places.get(JSON.stringify(path))?.[part] ?? locate(path.slice(0, -1), 'key');
    }
    return { data, warnings: [], locate };
}

// EXTERNAL MODULE: ./src/config/validate.ts
var validate = __webpack_require__(42526);
// EXTERNAL MODULE: ./src/config/value-types.ts
var value_types = __webpack_require__(98631);
;// CONCATENATED MODULE: ./src/config/python-sources.ts














const USUAL_SCRIPTS = ['main.py', 'app.py', '__main__.py'];
const declared = schemas/* looseObject */._H3({
    name: schemas/* optional */.lqM(schema/* configSchema */.Qn.shape.name),
    'requires-python': schemas/* optional */.lqM(value_types/* text */.Qq),
    dependencies: schemas/* optional */.lqM(schemas/* array */.YOg(value_types/* nonEmptyText */.al)),
});
/** The lower bound of a specifier such as ">=3.9, <4". */
function restrictionsFrom(requiresPython = '') {
    const bounds = requiresPython.split(',').filter((clause) => /^\s*(>|~=|==)/.test(clause));
    const highest = bounds.map(targets/* parseVersion */.ot).reduce((a, b) => ((0,targets/* isOlder */.tW)(a, b) ? b : a), []);
    return highest.length > 0 ? { 'minimum-python-version': highest.slice(0, 3).join('.') } : undefined;
}
function readOverrides(document, file, kind) {
    const section = (0,config_document/* subDocument */.QB)(document, ['tool', 'pyempaq']);
    const data = section.data ?? {};
    const basedir = (0,cross_checks/* resolveBasedir */.dI)(data, external_node_path_default().dirname(file));
    const settings = (0,validate/* validate */.tf)(schema/* overridesSchema */.Fq, { ...section, data }, (0,cross_checks/* crossCheck */.DV)(data, basedir, kind));
    return { file, basedir, settings, locate: section.locate };
}
/** A project that needs no build: its metadata is written out, and its files are packed as they lie. */
function fromDeclaration(declaration, source, found) {
    const { name, dependencies, 'requires-python': requiresPython } = (0,validate/* validate */.tf)(declared, declaration);
    const inferred = {
        ...found,
        name: name ?? found.name,
        exec: { ...found.exec, cwd: 'caller' },
        dependencies,
        'unpack-restrictions': restrictionsFrom(requiresPython),
    };
    const settings = (0,project/* applyOverrides */.iu)(inferred, source.settings);
    (0,validate/* validate */.tf)(schemas/* object */.Ikc({ name: schema/* configSchema */.Qn.shape.name }), { ...declaration, data: settings });
    if (!(0,project/* hasTarget */.oU)(settings.exec)) {
        const message = 'nothing says what to run. Add script = "FILE" under [tool.pyempaq.exec], or a [project.scripts] entry.';
        throw new problems/* ConfigError */.xL({ ...source.locate(['exec']), message });
    }
    return { ...source, kind: 'project', settings };
}
function readInlineMetadata(file) {
    const shown = (0,paths/* displayPath */.Gt)(file);
    const bytes = (0,external_node_fs_.readFileSync)(file);
    // The code may be in any encoding that its coding line names; only the block must be Unicode.
    const isWide = bytes.subarray(0, 4).includes(0);
    const raw = isWide ? Buffer.from((0,read_text/* decodeText */.g7)(bytes, shown)) : bytes;
    const lines = raw
        .toString('latin1')
        .replace(/^\xef\xbb\xbf/, '')
        .split(/\r\n?|\n/);
    const [start, second] = lines.flatMap((line, index) => (line.trimEnd() === '# /// script' ? [index + 1] : []));
    if (start === undefined)
        return parseToml('', shown);
    const following = lines.slice(start);
    const end = following.findIndex((line) => !/^#( |$)/.test(line));
    const comments = end < 0 ? following : following.slice(0, end);
    const length = comments.findLastIndex((line) => line.trimEnd() === '# ///');
    const fail = (line, message) => {
        throw new problems/* ConfigError */.xL({ file: shown, line, column: 1, message });
    };
    if (length < 0)
        fail(start, 'this "# /// script" block is never closed with "# ///".');
    if (second !== undefined)
        fail(second, 'a script can have only one "# /// script" block.');
    const block = comments.slice(0, length).map((line) => line.slice(2));
    // Blank lines in front keep the line numbers true.
    const toml = Buffer.from('\n'.repeat(start) + block.join('\n'), 'latin1');
    if (toml.length > read_text/* MAX_CONFIG_BYTES */.GW)
        fail(start, 'a configuration can be at most 1 MiB.');
    return parseToml((0,read_text/* decodeText */.g7)(toml, shown), shown, '# '.length);
}
function escapePattern(name) {
    return name.replace(/[*?[]/g, '[$&]');
}
function loadScript(file) {
    const document = readInlineMetadata(file);
    const source = readOverrides(document, file, 'overrides');
    const script = (0,paths/* relativeInside */.JA)(source.basedir, file);
    if (!script)
        throw new problems/* ConfigError */.xL({ ...source.locate(['basedir']), message: '"basedir" must hold this script.' });
    const { include = [], requirements = [] } = source.settings;
    source.settings.include = [...[script, ...requirements].map(escapePattern), ...include];
    return fromDeclaration(document, source, { name: external_node_path_default().parse(file).name, exec: { script } });
}
function loadPyproject(file) {
    const folder = external_node_path_default().dirname(file);
    const has = (name) => (0,paths/* statOf */._N)(external_node_path_default().join(folder, name)) !== undefined;
    const toml = /\.toml$/i.test(file) ? file : external_node_path_default().join(folder, 'pyproject.toml');
    const document = parseToml((0,paths/* statOf */._N)(toml) ? (0,read_text/* readConfigText */.im)(toml) : '', (0,paths/* displayPath */.Gt)((0,paths/* statOf */._N)(toml) ? toml : file));
    const declares = (...key) => (0,config_document/* valueAt */.fK)(document.data, key) !== undefined;
    const isPackage = has('setup.py') ||
        (has('setup.cfg') && /^\[(metadata|options)]/m.test((0,external_node_fs_.readFileSync)(external_node_path_default().join(folder, 'setup.cfg'), 'latin1'))) ||
        file !== toml ||
        declares('build-system') ||
        ['scripts', 'gui-scripts', 'dynamic'].some((key) => declares('project', key)) ||
        (declares('project') && has('src') && !USUAL_SCRIPTS.some(has) && !declares('tool', 'pyempaq', 'exec', 'script'));
    if (isPackage)
        return { kind: 'package', ...readOverrides(document, file, 'package') };
    if (!declares('project') && !declares('tool', 'pyempaq')) {
        const message = 'this has neither [project] nor [tool.pyempaq]. "pyempaq init" writes a starter pyempaq.yaml.';
        throw new problems/* ConfigError */.xL({ ...document.locate([]), message });
    }
    const source = readOverrides(document, file, 'overrides');
    const declaration = (0,config_document/* subDocument */.QB)(document, ['project']);
    const script = USUAL_SCRIPTS.find((name) => (0,paths/* statOf */._N)(external_node_path_default().join(source.basedir, name)));
    // Never the folder's name: the pack's bytes must not depend on where the project lies.
    if (!declares('project', 'name') && !source.settings.name) {
        throw new problems/* ConfigError */.xL({ ...source.locate([]), message: '"name" is missing.' });
    }
    return fromDeclaration({ ...declaration, data: declaration.data ?? {} }, source, { name: '', exec: { script } });
}
function loadPythonSource(file) {
    return /\.(toml|cfg)$/i.test(file) || external_node_path_default().basename(file) === 'setup.py' ? loadPyproject(file) : loadScript(file);
}


/***/ })

};
