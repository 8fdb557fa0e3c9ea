export const id = 142;
export const ids = [142,839];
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


/***/ }),

/***/ 97142:
/***/ ((__unused_webpack_module, __webpack_exports__, __webpack_require__) => {


// EXPORTS
__webpack_require__.d(__webpack_exports__, {
  buildPackage: () => (/* binding */ buildPackage)
});

// EXTERNAL MODULE: external "node:fs"
var external_node_fs_ = __webpack_require__(73024);
// EXTERNAL MODULE: external "node:path"
var external_node_path_ = __webpack_require__(76760);
var external_node_path_default = /*#__PURE__*/__webpack_require__.n(external_node_path_);
// EXTERNAL MODULE: external "node:stream/promises"
var promises_ = __webpack_require__(46466);
// EXTERNAL MODULE: ./src/config/cross-checks.ts
var cross_checks = __webpack_require__(10662);
// EXTERNAL MODULE: ./src/config/project.ts
var project = __webpack_require__(49403);
// EXTERNAL MODULE: ./src/config/python-sources.ts + 1 modules
var python_sources = __webpack_require__(33839);
// EXTERNAL MODULE: ./src/problems.ts
var problems = __webpack_require__(62095);
// EXTERNAL MODULE: ./src/system/paths.ts
var paths = __webpack_require__(69145);
// EXTERNAL MODULE: ./src/text.ts
var src_text = __webpack_require__(48992);
// EXTERNAL MODULE: ./src/system/installation.ts
var installation = __webpack_require__(87277);
// EXTERNAL MODULE: ./src/system/run-program.ts
var run_program = __webpack_require__(31897);
;// CONCATENATED MODULE: ./src/packaging/build-copy.ts





const NEVER_COPIED = new Set(['.git', '__pycache__', '.tox', '.nox']);
function isBuildInput(file, project, tool) {
    const stats = (0,external_node_fs_.lstatSync)(file);
    if (file === project)
        return true;
    if (!stats.isDirectory())
        return (stats.isFile() || stats.isSymbolicLink()) && external_node_path_default().basename(file) !== '.git';
    // setuptools would put the leftovers of an earlier build into the new wheel.
    const isOldBuild = file === external_node_path_default().join(project, 'build') && (0,external_node_fs_.readdirSync)(file).some((name) => /^(lib|bdist\.)/.test(name));
    // Deeper down, a folder of that name may be package data.
    if (file === external_node_path_default().join(project, 'node_modules'))
        return false;
    const isVirtualenv = (0,external_node_fs_.existsSync)(external_node_path_default().join(file, 'pyvenv.cfg'));
    return !(NEVER_COPIED.has(external_node_path_default().basename(file)) || isOldBuild || isVirtualenv || file === tool);
}
async function git(cwd, ...args) {
    const { ok, stdout } = await (0,run_program/* runProgram */.m)(['git', ...args], { cwd });
    return ok ? stdout : '';
}
/** Makes `copy` an unregistered linked worktree: git sees the history and tags, and writes nothing to them. */
async function mirrorRepository(project, copy) {
    if (!(await git(project, 'ls-files', '.')))
        return copy;
    const answer = await git(project, 'rev-parse', '--show-toplevel', '--absolute-git-dir', '--git-common-dir');
    const [root = '', gitDir = '', commonDir = ''] = answer.trim().split('\n');
    const prefix = (0,paths/* relativeInside */.JA)(external_node_fs_.realpathSync.native(root), project) ?? '';
    (0,external_node_fs_.mkdirSync)(external_node_path_default().join(copy, '.git'), { recursive: true });
    for (const name of ['HEAD', 'index'])
        (0,external_node_fs_.copyFileSync)(external_node_path_default().join(gitDir, name), external_node_path_default().join(copy, '.git', name));
    (0,external_node_fs_.writeFileSync)(external_node_path_default().join(copy, '.git', 'commondir'), external_node_path_default().resolve(project, commonDir));
    // The rest of a monorepo: builds read ../README.md, and a missing file would make the version "dirty".
    for (const name of (await git(root, 'ls-files', '-z')).split('\0')) {
        const file = external_node_path_default().join(root, name);
        if (prefix && name && !name.startsWith(`${prefix}/`) && (0,paths/* statOf */._N)(file)) {
            (0,external_node_fs_.cpSync)(file, external_node_path_default().join(copy, name), { recursive: true, verbatimSymlinks: true });
        }
    }
    return external_node_path_default().join(copy, prefix);
}
/** Backends write into the tree that they build, so they get a copy. Returns the project's folder in it. */
async function copyForBuild(folder, work) {
    const project = external_node_fs_.realpathSync.native(folder);
    const copy = await mirrorRepository(project, external_node_path_default().join(work, 'source'));
    const tool = external_node_fs_.realpathSync.native((0,installation/* toolRoot */.pl)());
    (0,external_node_fs_.cpSync)(project, copy, {
        recursive: true,
        verbatimSymlinks: true,
        filter: (file) => file !== work && isBuildInput(file.replace(/^\\\\\?\\/, ''), project, tool),
    });
    return copy;
}

// EXTERNAL MODULE: ./src/packaging/toolbox.ts + 1 modules
var packaging_toolbox = __webpack_require__(72473);
// EXTERNAL MODULE: ./src/packaging/wheel.ts
var packaging_wheel = __webpack_require__(15260);
;// CONCATENATED MODULE: ./src/packaging/build-package.ts












const STABLE_BUILD = { SOURCE_DATE_EPOCH: '315532800', PYTHONHASHSEED: '0' };
async function buildWheel(source, work, reporter) {
    const toolbox = await (0,packaging_toolbox/* openToolbox */.Mv)(`building ${(0,paths/* displayPath */.Gt)(source.file)}`);
    reporter.info(`Building the wheel of ${(0,paths/* displayPath */.Gt)(source.file)}`);
    const copy = await copyForBuild(source.basedir, work);
    const wheels = external_node_path_default().join(work, 'wheel');
    const args = ['wheel', '--no-deps', '--ignore-requires-python', '--use-pep517', '--wheel-dir', wheels, copy];
    const result = await (0,packaging_toolbox/* runPip */.lZ)(toolbox, args, { cwd: work, env: STABLE_BUILD });
    reporter.debug(result.output);
    if (!result.ok)
        throw (0,packaging_toolbox/* toolFailure */.Lu)(`the build backend of ${(0,paths/* displayPath */.Gt)(source.file)} failed`, result);
    return external_node_path_default().join(wheels, (0,external_node_fs_.readdirSync)(wheels)[0] ?? '');
}
/** The wheel's files as an installer would lay them out. Its own dates and order do not reach the pack. */
async function unpackWheel(wheel, folder) {
    const entries = new Map();
    (0,external_node_fs_.mkdirSync)(folder);
    for (const [index, item] of wheel.items.entries()) {
        if (item.name.endsWith('/'))
            continue;
        const name = item.name.replace(/^[^/]+\.data\/(purelib|platlib)\//, '');
        if (/^\/|(^|\/)\.\.\//.test(name))
            throw new problems/* PackError */.ql(`the wheel holds ${(0,src_text/* quote */.hD)(name)}, which reaches outside it.`);
        const content = external_node_path_default().join(folder, String(index));
        await (0,promises_.pipeline)(await item.open(), (0,external_node_fs_.createWriteStream)(content));
        entries.set(name, { kind: 'file', name, content, size: item.size, executable: (item.mode & 0o100) !== 0 });
    }
    return entries;
}
function chooseCommand(source, name, commands) {
    const { exec } = source.settings;
    const names = [...commands.keys()];
    const refuse = (message) => {
        throw new problems/* ConfigError */.xL({ ...source.locate(['exec', 'script']), message });
    };
    if (exec?.script !== undefined) {
        if (commands.has(exec.script))
            return exec.script;
        if ((0,paths/* statOf */._N)(external_node_path_default().resolve(source.basedir, exec.script)))
            return undefined;
        refuse(`${(0,src_text/* quote */.hD)(exec.script)} is neither a file nor one of the project's commands (${names.join(', ')}).`);
    }
    if ((0,project/* hasTarget */.oU)(exec))
        return names.find((command) => exec?.function && commands.get(command)?.function === exec.function);
    const chosen = names.length === 1 ? names[0] : names.find((command) => (0,packaging_wheel/* normalizeName */.Pc)(command) === (0,packaging_wheel/* normalizeName */.Pc)(name));
    if (chosen !== undefined)
        return chosen;
    const [problem, example] = names[0]
        ? [`has several commands: ${names.join(', ')}. Choose one`, `script = ${(0,src_text/* quote */.hD)(names[0])}`]
        : ['has no console script. Say what to run', 'function = "pkg.cli:main"'];
    return refuse(`${name} ${problem} in pyproject.toml:\n  [tool.pyempaq.exec]\n  ${example}`);
}
function commandsOf(wheel, entries) {
    const commands = new Map(Object.entries(wheel.scripts).map(([name, target]) => [name, { function: target }]));
    const matching = (pattern) => [...entries.keys()].map((name) => pattern.exec(name) ?? []);
    for (const [file, name] of matching(/^[^/]+\.data\/scripts\/([^/]+)$/)) {
        if (file && name && !commands.has(name))
            commands.set(name, { entrypoint: [file] });
    }
    if (commands.size > 0)
        return commands;
    return new Map(matching(/^([^/]+)\/__main__\.py$/).flatMap(([, module]) => (module ? [[module, { module }]] : [])));
}
function dependenciesOf(wheel) {
    const dependencies = wheel.field('Requires-Dist').filter((line) => !/;.*\bextra\s*==/.test(line));
    const local = dependencies.find((line) => /@\s*file:/.test(line));
    if (local) {
        throw new problems/* PackError */.ql(`the dependency ${(0,src_text/* quote */.hD)(local.split(/[\s@]/)[0] ?? '')} is a path on this machine. Publish it, or put its wheel ` +
            'in the project and list that under "include" and "dependencies" in [tool.pyempaq].');
    }
    return dependencies;
}
/** Builds with the project's own backend, and takes from the wheel whatever the settings leave open. */
async function buildPackage(source, work, reporter) {
    const file = await buildWheel(source, work, reporter);
    const wheel = await (0,packaging_wheel/* readWheel */.ag)(file);
    const name = wheel.field('Name')[0] ?? '';
    if (!wheel.isPure) {
        throw new problems/* PackError */.ql(`${name} is not pure Python: its wheel, ${external_node_path_default().basename(file)}, would run on one platform only. ` +
            'Publish its wheels, then pack a pyempaq.yaml that lists it under "dependencies" ("bundle: true" puts them inside).');
    }
    const entries = await unpackWheel(wheel, external_node_path_default().join(work, 'unpacked'));
    const commands = commandsOf(wheel, entries);
    const command = chooseCommand(source, name, commands);
    const overrides = { ...source.settings };
    if (command !== undefined)
        overrides.exec = { ...overrides.exec, script: undefined, ...commands.get(command) };
    // Beside the wheel go only the files that the settings name.
    const sections = [overrides, ...Object.values(overrides.platforms ?? {})];
    const named = sections.flatMap((section) => [section?.exec?.script ?? [], section?.requirements ?? []].flat());
    const alsoNeeded = named
        .map((item) => (0,cross_checks/* projectPath */.DZ)(source.basedir, item) ?? item)
        .filter((item) => !entries.has(item));
    overrides.include = [...(overrides.include ?? []), ...alsoNeeded.map(python_sources/* escapePattern */.M)];
    const settings = (0,project/* applyOverrides */.iu)({
        name,
        exec: { cwd: 'caller' },
        dependencies: overrides.dependencies ?? dependenciesOf(wheel),
        'unpack-restrictions': (0,python_sources/* restrictionsFrom */.o)(wheel.field('Requires-Python')[0]),
    }, overrides);
    const data = [...entries.keys()].map((item) => /^([^/]+\.data)\//.exec(item)?.[1]).find(Boolean) ?? null;
    return {
        project: { ...source, settings },
        entries,
        info: { command: command ?? settings.name, scripts: wheel.scripts, data },
    };
}


/***/ }),

/***/ 72473:
/***/ ((__unused_webpack_module, __webpack_exports__, __webpack_require__) => {


// EXPORTS
__webpack_require__.d(__webpack_exports__, {
  kA: () => (/* binding */ ask),
  aW: () => (/* binding */ ensureUv),
  Mv: () => (/* binding */ openToolbox),
  lZ: () => (/* binding */ runPip),
  Lu: () => (/* binding */ toolFailure)
});

// EXTERNAL MODULE: external "node:fs"
var external_node_fs_ = __webpack_require__(73024);
// EXTERNAL MODULE: external "node:path"
var external_node_path_ = __webpack_require__(76760);
var external_node_path_default = /*#__PURE__*/__webpack_require__.n(external_node_path_);
// EXTERNAL MODULE: ./src/problems.ts
var problems = __webpack_require__(62095);
;// CONCATENATED MODULE: ./src/system/cache-folder.ts

/** For what the packer can always make again. Undefined without a home folder. */
function cacheFolder() {
    const { XDG_CACHE_HOME, LOCALAPPDATA, HOME } = process.env;
    const parent = XDG_CACHE_HOME || LOCALAPPDATA || (HOME && external_node_path_default().join(HOME, '.cache'));
    return parent && external_node_path_default().isAbsolute(parent) ? external_node_path_default().join(parent, 'pyempaq-packer') : undefined;
}

// EXTERNAL MODULE: ./src/system/installation.ts
var installation = __webpack_require__(87277);
// EXTERNAL MODULE: ./src/system/run-program.ts
var run_program = __webpack_require__(31897);
// EXTERNAL MODULE: ./src/targets.ts
var targets = __webpack_require__(38993);
// EXTERNAL MODULE: ./src/text.ts
var src_text = __webpack_require__(48992);
;// CONCATENATED MODULE: ./src/packaging/toolbox.ts








const UV_VERSION = '0.13.15';
function toolFailure(what, { output }) {
    return new problems/* PackError */.ql(`${what}:\n${(0,src_text/* indent */.pZ)((0,src_text/* withoutCredentials */.ri)((0,src_text/* lastLines */.w$)(withoutTraceback(output), 25)))}`);
}
function withoutTraceback(output) {
    return output.replace(/^( *)Traceback \(most recent call last\):\r?\n(\1 +.*\r?\n)+/gm, '');
}
async function ask(python, question, request = null) {
    const command = [python, '-E', '-B', (0,installation/* toolPath */.Ou)('python-packtime/toolbox.py'), question];
    const result = await (0,run_program/* runProgram */.m)(command, { input: JSON.stringify(request) });
    if (!result.ok)
        throw toolFailure(`cannot use ${python}`, result);
    return JSON.parse(result.stdout);
}
async function openToolbox(purpose) {
    const python = await (0,run_program/* findPython */.K)().catch((error) => {
        throw new problems/* PackError */.ql(`${purpose} needs Python, but ${(0,problems/* messageOf */.bD)(error)}`);
    });
    if ((0,targets/* isOlder */.tW)(python.version, targets/* OLDEST_PYTHON */.h0))
        throw new problems/* PackError */.ql(`${purpose} needs Python 3.7 or later on PATH.`);
    return ask(python.executable, 'describe-tools');
}
function runPip(toolbox, args, options = {}) {
    if (!toolbox.pip)
        throw new problems/* PackError */.ql(`${toolbox.python} has no pip. On Debian or Ubuntu, install python3-venv.`);
    return (0,run_program/* runProgram */.m)([...toolbox.pip, ...args], { ...options, env: { ...toolbox.pipEnv, ...options.env } });
}
async function ensureUv(toolbox, work, reporter) {
    if (toolbox.uv)
        return toolbox.uv;
    const folder = external_node_path_default().join(cacheFolder() ?? work, `uv-${UV_VERSION}`);
    const uv = external_node_path_default().join(folder, 'bin', process.platform === 'win32' ? 'uv.exe' : 'uv');
    if ((0,external_node_fs_.existsSync)(uv))
        return uv;
    reporter.info(`Fetching uv ${UV_VERSION}`);
    (0,external_node_fs_.mkdirSync)(external_node_path_default().dirname(folder), { recursive: true });
    const partial = (0,external_node_fs_.mkdtempSync)(`${folder}-`);
    try {
        const result = await runPip(toolbox, ['install', '--only-binary=:all:', '--target', partial, `uv==${UV_VERSION}`]);
        if (!result.ok)
            throw toolFailure('locking needs uv, which is not on PATH and could not be fetched', result);
        if (!(0,external_node_fs_.existsSync)(uv)) {
            (0,external_node_fs_.rmSync)(folder, { recursive: true, force: true });
            (0,external_node_fs_.renameSync)(partial, folder);
        }
        return uv;
    }
    finally {
        (0,external_node_fs_.rmSync)(partial, { recursive: true, force: true });
    }
}


/***/ }),

/***/ 15260:
/***/ ((__unused_webpack_module, __webpack_exports__, __webpack_require__) => {

/* harmony export */ __webpack_require__.d(__webpack_exports__, {
/* harmony export */   Pc: () => (/* binding */ normalizeName),
/* harmony export */   ag: () => (/* binding */ readWheel),
/* harmony export */   v3: () => (/* binding */ licenceOf)
/* harmony export */ });
/* harmony import */ var node_path__WEBPACK_IMPORTED_MODULE_0__ = __webpack_require__(76760);
/* harmony import */ var node_path__WEBPACK_IMPORTED_MODULE_0___default = /*#__PURE__*/__webpack_require__.n(node_path__WEBPACK_IMPORTED_MODULE_0__);
/* harmony import */ var _problems_js__WEBPACK_IMPORTED_MODULE_1__ = __webpack_require__(62095);
/* harmony import */ var _system_zip_reader_js__WEBPACK_IMPORTED_MODULE_2__ = __webpack_require__(92268);



const MAX_LICENCE_LENGTH = 80;
function normalizeName(name) {
    return name.toLowerCase().replace(/[-_.]+/g, '-');
}
function parseScripts(entryPoints) {
    const scripts = [];
    let section = '';
    for (const line of entryPoints.split('\n')) {
        section = /^\[(.*)]/.exec(line)?.[1] ?? section;
        const [, name, target] = /^\s*([^=#;/\\\s][^=/\\]*?)\s*=\s*([^[]+)/.exec(line) ?? [];
        if (name && target && /^(console|gui)_scripts$/.test(section))
            scripts.push([name, target.replace(/\s/g, '')]);
    }
    return Object.fromEntries(scripts);
}
async function readWheel(file) {
    const items = await (0,_system_zip_reader_js__WEBPACK_IMPORTED_MODULE_2__/* .readZip */ .u)(file);
    async function infoFile(name) {
        const item = items.find((candidate) => candidate.name.replace(/^[^/]+\.dist-info\//, '\0') === `\0${name}`);
        return (await item?.read())?.toString().replaceAll('\r\n', '\n') ?? '';
    }
    const [header = ''] = (await infoFile('METADATA')).split('\n\n');
    if (!header)
        throw new _problems_js__WEBPACK_IMPORTED_MODULE_1__/* .PackError */ .ql(`${node_path__WEBPACK_IMPORTED_MODULE_0___default().basename(file)} has no METADATA.`);
    const fields = header.split(/\n(?![ \t])/).map((line) => /^([^:]*):\s*(.*)$/s.exec(line) ?? []);
    return {
        items,
        field: (name) => fields.filter(([, key]) => key?.toLowerCase() === name.toLowerCase()).map(([, , value = '']) => value),
        scripts: parseScripts(await infoFile('entry_points.txt')),
        isPure: file.endsWith('-none-any.whl'),
    };
}
function licenceOf(wheel) {
    const classified = wheel
        .field('Classifier')
        .filter((classifier) => /^License :: (?!OSI Approved$)/.test(classifier))
        .map((classifier) => classifier.split(' :: ').at(-1))
        .join(', ');
    // The old free-text field holds anything from a short name to the whole licence.
    const text = wheel.field('License')[0]?.replace(/^UNKNOWN$/, '') ?? '';
    const firstLine = text.split('\n')[0]?.slice(0, MAX_LICENCE_LENGTH);
    return wheel.field('License-Expression')[0] || (firstLine === text && text) || classified || firstLine || 'unknown';
}


/***/ })

};
