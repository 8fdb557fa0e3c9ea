export const id = 779;
export const ids = [779];
export const modules = {

/***/ 54779:
/***/ ((__unused_webpack_module, __webpack_exports__, __webpack_require__) => {


// EXPORTS
__webpack_require__.d(__webpack_exports__, {
  lockPlan: () => (/* binding */ lockPlan)
});

// EXTERNAL MODULE: ./src/config/cross-checks.ts
var cross_checks = __webpack_require__(10662);
// EXTERNAL MODULE: ./src/config/project.ts
var config_project = __webpack_require__(49403);
// EXTERNAL MODULE: ./src/pack/entries.ts
var entries = __webpack_require__(661);
// EXTERNAL MODULE: ./src/pack/plan.ts + 1 modules
var pack_plan = __webpack_require__(66358);
// EXTERNAL MODULE: ./src/pack/requirements.ts
var requirements = __webpack_require__(43053);
// EXTERNAL MODULE: ./src/problems.ts
var src_problems = __webpack_require__(62095);
// EXTERNAL MODULE: ./src/targets.ts
var src_targets = __webpack_require__(38993);
// EXTERNAL MODULE: ./src/text.ts
var src_text = __webpack_require__(48992);
;// CONCATENATED MODULE: ./src/packaging/bundle-targets.ts

function bundleTargets(bundle, minimum) {
    const chosen = typeof bundle === 'object' ? bundle : {};
    const pythons = new Set(chosen['python-versions'] ?? (0,src_targets/* defaultPythons */.hQ)(minimum));
    const platforms = new Set(chosen.platforms ?? Object.values(src_targets/* DEFAULT_RUNNERS */.Mw));
    return [...platforms].flatMap((platform) => [...pythons].map((python) => ({ platform, python })));
}
const MACHINES = {
    'linux-x64': 'x86_64',
    'linux-arm64': 'aarch64',
    'macos-x64': 'x86_64',
    'macos-arm64': 'arm64',
    'windows-x64': 'AMD64',
    'windows-arm64': 'ARM64',
};
const SYSTEM_MARKERS = {
    linux: { os_name: 'posix', sys_platform: 'linux', platform_system: 'Linux' },
    macos: { os_name: 'posix', sys_platform: 'darwin', platform_system: 'Darwin' },
    windows: { os_name: 'nt', sys_platform: 'win32', platform_system: 'Windows' },
};
/** What environment markers see on the target, at its newest patch release. */
function markerEnvironment({ platform, python }) {
    return {
        ...SYSTEM_MARKERS[(0,src_targets/* systemOf */.br)(platform)],
        platform_machine: MACHINES[platform],
        platform_release: '0',
        platform_version: '',
        implementation_name: 'cpython',
        platform_python_implementation: 'CPython',
        python_version: python,
        python_full_version: `${python}.99`,
        implementation_version: `${python}.99`,
    };
}
function range(first, last) {
    return Array.from({ length: last - first + 1 }, (_, index) => first + index);
}
/** Oldest system first: pip takes the first that fits, and that wheel runs on the most machines. */
function platformTags(platform) {
    const machine = MACHINES[platform].toLowerCase();
    if ((0,src_targets/* systemOf */.br)(platform) === 'windows')
        return [`win_${machine}`];
    if ((0,src_targets/* systemOf */.br)(platform) === 'linux') {
        const glibc = range(5, 39).map((minor) => `manylinux_2_${minor}`);
        return [...glibc.slice(0, 13), 'manylinux2014', ...glibc.slice(13), 'linux'].map((tag) => `${tag}_${machine}`);
    }
    const intelOnly = platform === 'macos-x64' ? range(9, 15).map((minor) => `10_${minor}`) : [];
    return [...intelOnly, ...range(11, 15).map((major) => `${major}_0`)].map((version) => `macosx_${version}_${machine}`);
}
function pipTargetOptions({ platform, python }) {
    const abi = `cp${python.replace('.', '')}${python === '3.7' ? 'm' : ''}`;
    const platforms = platformTags(platform).map((tag) => `--platform=${tag}`);
    return ['--implementation=cp', `--python-version=${python}`, `--abi=${abi}`, ...platforms];
}

// EXTERNAL MODULE: external "node:fs"
var external_node_fs_ = __webpack_require__(73024);
// EXTERNAL MODULE: external "node:path"
var external_node_path_ = __webpack_require__(76760);
var external_node_path_default = /*#__PURE__*/__webpack_require__.n(external_node_path_);
// EXTERNAL MODULE: external "node:url"
var external_node_url_ = __webpack_require__(73136);
// EXTERNAL MODULE: ./src/system/paths.ts
var paths = __webpack_require__(69145);
// EXTERNAL MODULE: ./src/system/run-program.ts
var run_program = __webpack_require__(31897);
// EXTERNAL MODULE: ./src/system/sha256.ts
var sha256 = __webpack_require__(68122);
// EXTERNAL MODULE: ./src/packaging/wheel.ts
var packaging_wheel = __webpack_require__(15260);
;// CONCATENATED MODULE: ./src/packaging/lock-input.ts







const lock_input_SYSTEM_MARKERS = {
    linux: "(sys_platform != 'win32' and sys_platform != 'darwin')",
    macos: "sys_platform == 'darwin'",
    windows: "sys_platform == 'win32'",
};
function pinOf(text) {
    const [, name = '', version = ''] = /^([\w.-]+)\s*(?:\[.*?])?\s*==\s*([^\s;]+)/.exec(text) ?? [];
    return `${(0,packaging_wheel/* normalizeName */.Pc)(name)}==${version}`;
}
function hashesIn(text) {
    return [...text.matchAll(/--hash[= ]\s*(\S+)/g)].map(([, hash = '']) => hash);
}
function restrictTo(systems, text) {
    if (systems.length === src_targets/* SYSTEMS */.LB.length)
        return text;
    const [, requirement, marker] = /^(.*?)\s*(?:;(.*))?$/s.exec(text) ?? [];
    const either = systems.map((system) => lock_input_SYSTEM_MARKERS[system]).join(' or ');
    return `${requirement} ; ${marker ? `(${marker.trim()}) and (${either})` : either}`;
}
function checkLockable(line) {
    const local = (0,requirements/* localPathOf */.Mi)(line);
    let reason;
    if (local !== undefined && (0,requirements/* isAbsolute */.oP)(local))
        reason = 'it is a path on this machine. Put the file in the project';
    else if (line.option === 'editable' || (local !== undefined && !/\.(whl|zip|tar\.gz)$/.test(local))) {
        reason = 'a folder has no hash. Use a wheel, or pack the project from its pyproject.toml';
    }
    else if (/(^|@\s*)(git|hg|svn|bzr)\+/.test(line.text))
        reason = "a repository has no hash. Use an archive's URL";
    if (!reason)
        return;
    throw new src_problems/* PackError */.ql({ ...line.position, message: `cannot lock ${(0,src_text/* quote */.hD)((0,src_text/* withoutCredentials */.ri)(line.text))}: ${reason}.` });
}
function optionValue({ option, value, file }, basedir) {
    if (option !== 'find-links' || (0,requirements/* isRemote */.Vx)(value) || (0,requirements/* isAbsolute */.oP)(value))
        return value;
    // As pip does: from the requirements file if it is there, or else from the project.
    const beside = external_node_path_default().posix.join(external_node_path_default().posix.dirname(file), value);
    return `./${(0,paths/* statOf */._N)(external_node_path_default().join(basedir, beside)) ? beside : external_node_path_default().posix.normalize(value)}`;
}
function mergeSystems(bySystem, basedir) {
    const idOf = (line) => `${line.isConstraint} ${line.text}`;
    const distinct = new Map(src_targets/* SYSTEMS */.LB.flatMap((system) => bySystem[system]).map((line) => [idOf(line), line]));
    const ids = src_targets/* SYSTEMS */.LB.map((system) => new Set(bySystem[system].map(idOf)));
    const input = { requirements: [], constraints: [], options: [], hashes: new Map() };
    for (const [id, line] of distinct) {
        checkLockable(line);
        if ((0,requirements/* isInstallerOption */.Ac)(line)) {
            input.options.push({ option: line.option ?? '', value: optionValue(line, basedir) });
        }
        else if (line.option === undefined) {
            const systems = src_targets/* SYSTEMS */.LB.filter((_, index) => ids[index]?.has(id));
            const text = restrictTo(systems, line.text.replace(/\s+--.*/s, ''));
            (line.isConstraint ? input.constraints : input.requirements).push(text);
            if (hashesIn(line.text).length > 0)
                input.hashes.set(pinOf(line.text), hashesIn(line.text));
        }
        else if ((0,requirements/* isRemote */.Vx)(line.value)) {
            input.requirements.push(line.text);
        }
    }
    return input;
}
function optionLine({ option, value }) {
    return `--${option} ${/\s/.test(value) ? `"${value}"` : value}`.trim();
}

// EXTERNAL MODULE: ./src/packaging/toolbox.ts + 1 modules
var packaging_toolbox = __webpack_require__(72473);
;// CONCATENATED MODULE: ./src/packaging/resolve.ts












const OPTIONS_FOR_UV = ['no-index', 'find-links', 'only-binary', 'no-binary'];
const NEWEST_MINOR_TRIED = 15;
function pinLine({ requirement, marker, hashes }) {
    return [requirement, ...(marker ? [';', marker] : []), ...hashes.map((hash) => `--hash=${hash}`)].join(' ');
}
function withoutMachinePath(requirement, basedir) {
    const location = /^(?:\S+ @ )?(file:.*|[./].*|[^=\s:]+\.(?:whl|zip|gz))$/.exec(requirement)?.[1];
    if (!location)
        return requirement;
    const file = external_node_path_default().resolve(basedir, location.startsWith('file://') ? (0,external_node_url_.fileURLToPath)(location) : location.replace(/^file:/, ''));
    const relative = (0,paths/* relativeInside */.JA)((0,external_node_fs_.realpathSync)(basedir), (0,external_node_fs_.realpathSync)(file));
    if (relative === undefined)
        throw new src_problems/* PackError */.ql(`cannot lock ${(0,src_text/* quote */.hD)(requirement)}: it is a path on this machine.`);
    return `./${relative}`;
}
/** An index lists a hash for every file of a release; from a folder of wheels, uv hashes only one. */
async function hashesInFolders(folders, pin) {
    const files = folders.flatMap((folder) => (0,external_node_fs_.readdirSync)(folder).map((name) => ({ name, file: external_node_path_default().join(folder, name) })));
    const ofRelease = files.filter(({ name }) => {
        const [, project = '', version] = /^([^-]+)-([^-]+)-.*\.whl$/.exec(name) ?? [];
        return `${(0,packaging_wheel/* normalizeName */.Pc)(project)}==${version}` === pin;
    });
    return Promise.all(ofRelease.map(async ({ file }) => `sha256:${await (0,sha256/* sha256OfFile */.Vq)(file)}`));
}
async function parsePins(output, input, toolbox, basedir) {
    const links = input.options.filter(({ option }) => option === 'find-links').map(({ value }) => value);
    const folders = [...links, ...toolbox.findLinks]
        .map((link) => (link.startsWith('file://') ? (0,external_node_url_.fileURLToPath)(link) : external_node_path_default().resolve(basedir, link)))
        .filter((folder) => (0,paths/* statOf */._N)(folder)?.isDirectory());
    const pins = [];
    for (const line of output.replace(/\\\r?\n/g, ' ').split(/\r?\n/)) {
        if (!/^[^\s#-]/.test(line))
            continue;
        const [requirement = '', marker = ''] = line.replace(/\s+--hash.*/, '').split(/ ; (.*)/);
        const found = [...hashesIn(line), ...(await hashesInFolders(folders, pinOf(line)))];
        const hashes = [...new Set(input.hashes.get(pinOf(line)) ?? found)].sort();
        if (hashes.length === 0)
            throw new src_problems/* PackError */.ql(`cannot lock ${(0,src_text/* quote */.hD)(requirement)}: no hash is known for it.`);
        pins.push({ requirement: withoutMachinePath(requirement.trim(), basedir), marker: marker.trim(), hashes });
    }
    return pins;
}
/**
 * uv takes a release's files from the first index that has it, and asks the main index last. An extra
 * index that mirrors one wheel of a release would then leave the lock without the other platforms' hashes.
 */
async function mainIndexFirst(valuesOf, toolbox) {
    const own = valuesOf('index-url').at(-1);
    const main = own ?? toolbox.uvEnv.UV_DEFAULT_INDEX;
    // As in pip, an index that the project names replaces the user's.
    const usersExtras = own ? [] : (toolbox.uvEnv.UV_INDEX?.split(' ') ?? []);
    const extras = [...usersExtras, ...valuesOf('extra-index-url')];
    if (!main && extras.length === 0)
        return [];
    const indexes = [main ?? (await (0,packaging_toolbox/* ask */.kA)(toolbox.python, 'default-index')), ...extras];
    return indexes.map((url, index) => `--${index === extras.length ? '' : 'extra-'}index-url ${url}`);
}
/** One universal resolution. Without a stated minimum, it starts at the oldest Python that the requirements allow. */
async function resolve(input, { basedir, minimum, work }, toolbox, reporter) {
    const uv = await (0,packaging_toolbox/* ensureUv */.aW)(toolbox, work, reporter);
    const valuesOf = (name) => input.options.filter(({ option }) => option === name).map(({ value }) => value);
    const constraints = external_node_path_default().join(work, 'constraints.txt');
    (0,external_node_fs_.writeFileSync)(constraints, input.constraints.join('\n'));
    const command = [
        ...[uv, 'pip', 'compile', '-', '--universal', '--generate-hashes', '--no-header', '--no-annotate'],
        ...['--python', toolbox.python, ...toolbox.uvOptions],
        ...(input.constraints.length > 0 ? ['--constraint', constraints] : []),
        ...valuesOf('pre').map(() => '--prerelease=allow'),
        ...valuesOf('trusted-host').map((host) => `--allow-insecure-host=${host}`),
    ];
    const env = { ...toolbox.uvEnv, UV_DEFAULT_INDEX: undefined, UV_INDEX: undefined };
    const indexes = await mainIndexFirst(valuesOf, toolbox);
    const options = input.options.filter(({ option }) => OPTIONS_FOR_UV.includes(option)).map(optionLine);
    const request = { cwd: basedir, env, input: [...indexes, ...options, ...input.requirements].join('\n') };
    reporter.info('Resolving the dependencies for all systems');
    for (let floor = (0,src_targets/* effectiveMinimum */.wk)(minimum);; floor = [3, (floor[1] ?? 0) + 1]) {
        const result = await (0,run_program/* runProgram */.m)([...command, '--python-version', floor.slice(0, 3).join('.')], request);
        if (result.ok)
            return { pins: await parsePins(result.stdout, input, toolbox, basedir), floor };
        const needsNewerPython = /Python\s*>=?\s*3|matching Python (version|ABI) tag/.test(result.output);
        if (minimum.length === 0 && needsNewerPython && (floor[1] ?? 0) < NEWEST_MINOR_TRIED)
            continue;
        const advice = needsNewerPython && floor !== src_targets/* OLDEST_PYTHON */.h0 ? '. Raising the minimum Python version may help' : '';
        throw (0,packaging_toolbox/* toolFailure */.Lu)(`cannot lock the dependencies for Python ${floor.join('.')} and later${advice}`, result);
    }
}

;// CONCATENATED MODULE: ./src/packaging/bundle.ts








const PARALLEL_DOWNLOADS = 4;
/** Resolves to the wheels' paths, or to the problem if one is missing. */
async function downloadFor(target, pins, request, toolbox) {
    const folder = external_node_path_default().join(request.work, `${target.platform}-${target.python}`);
    const missing = (pin) => ({
        message: `cannot bundle ${pin}: it has no wheel for ${target.platform} and Python ${target.python}.`,
    });
    (0,external_node_fs_.mkdirSync)(folder);
    if (pins.length === 0)
        return [];
    const lines = pins.map((pin) => pinLine({ ...pin, marker: '' }));
    const listing = `${folder}.txt`;
    (0,external_node_fs_.writeFileSync)(listing, [...request.optionLines, ...lines].join('\n'));
    const flags = ['--no-deps', '--require-hashes', '--only-binary=:all:', '--ignore-requires-python'];
    const args = ['download', ...flags, ...pipTargetOptions(target), '-r', listing, '-d', folder];
    const result = await (0,packaging_toolbox/* runPip */.lZ)(toolbox, args, { cwd: request.basedir, env: { PIP_CONSTRAINT: undefined } });
    if (!result.ok) {
        const [, pin, file] = /No matching distribution found for (\S+)|(\S+) is not a supported wheel/.exec(result.output) ?? [];
        if ((pin ?? file) && !result.output.includes('Retrying'))
            return missing(pin ?? file ?? '');
        throw (0,packaging_toolbox/* toolFailure */.Lu)(`cannot fetch the wheels for ${target.platform} and Python ${target.python}`, result);
    }
    const names = (0,external_node_fs_.readdirSync)(folder).sort();
    const source = names.find((name) => !name.endsWith('.whl'));
    return source ? missing(source) : names.map((name) => external_node_path_default().join(folder, name));
}
async function bundleWheels(request, toolbox) {
    const { targets, pins } = request;
    const applies = await (0,packaging_toolbox/* ask */.kA)(toolbox.python, 'evaluate-markers', {
        markers: pins.map((pin) => pin.marker),
        environments: targets.map(markerEnvironment),
    });
    const outcomes = [];
    const queue = targets.entries();
    const workers = Array.from({ length: PARALLEL_DOWNLOADS }, async () => {
        for (const [index, target] of queue) {
            const needed = pins.filter((_, pin) => applies[index]?.[pin]);
            outcomes[index] = await downloadFor(target, needed, request, toolbox);
        }
    });
    for (const worker of await Promise.allSettled(workers))
        if (worker.status === 'rejected')
            throw worker.reason;
    const problems = outcomes.filter((outcome) => !Array.isArray(outcome));
    if (problems.length > 0) {
        const advice = 'Narrow "bundle.platforms" or "bundle.python-versions", or choose a version that has these wheels.';
        throw new src_problems/* PackError */.ql([...problems, { message: advice }]);
    }
    const wheels = outcomes;
    const files = new Map(wheels.flat().map((file) => [external_node_path_default().basename(file), file]));
    const members = [...files].map(([name, content]) => ({ name: `wheels/${name}`, content })).sort(src_text/* byName */.nG);
    const packages = new Map();
    for (const { content } of members) {
        const wheel = await (0,packaging_wheel/* readWheel */.ag)(content);
        const [name = '', version = ''] = [wheel.field('Name')[0], wheel.field('Version')[0]];
        packages.set(`${name} ${version}`, { name, version, licence: (0,packaging_wheel/* licenceOf */.v3)(wheel) });
    }
    const byTarget = targets.map(({ platform, python }, index) => [
        `${platform} ${python}`,
        (wheels[index] ?? []).map((file) => external_node_path_default().basename(file)),
    ]);
    return { bundle: { targets: Object.fromEntries(byTarget), packages: [...packages.values()] }, members };
}

;// CONCATENATED MODULE: ./src/packaging/lock-plan.ts













const LOCAL_INDEX_LINE = /^[ \t]*(-[fi]|--(find-links|(extra-)?index-url))[ =]*["']?([/\\~]|[a-z]:[/\\]|file:).*/gim;
function withoutSecrets(text) {
    return (0,src_text/* withoutCredentials */.ri)(text).replace(LOCAL_INDEX_LINE, '');
}
/** The files that fed the lock travel in the payload too, and must not give away what the lock leaves out. */
function scrubSources(project, plan, reporter) {
    const requirementFiles = src_targets/* SYSTEMS */.LB.flatMap((system) => plan.requirements[system].map((line) => line.file));
    for (const name of new Set([...requirementFiles, (0,cross_checks/* projectPath */.DZ)(project.basedir, project.file) ?? ''])) {
        const entry = (0,entries/* lookUp */.TE)(plan.entries, name);
        if (entry?.kind !== 'file' || /\.pyw?$/.test(name))
            continue;
        const text = (0,requirements/* readPackedText */.et)(plan.entries, name, name) ?? '';
        if (withoutSecrets(text) === text)
            continue;
        const content = Buffer.from(withoutSecrets(text));
        plan.entries.set(entry.name, { ...entry, content, size: content.length });
        reporter.warn({
            message: `credentials and this machine's paths are left out of the packed copy of ${(0,src_text/* quote */.hD)(name)}.`,
        });
    }
}
/** Replaces the plan's requirements with exact pins and, for `bundle`, adds their wheels. */
async function lockPlan(project, plan, work, reporter) {
    const { basedir, settings } = project;
    const input = mergeSystems(plan.requirements, basedir);
    if (input.requirements.length === 0)
        return plan;
    const toolbox = await (0,packaging_toolbox/* openToolbox */.Mv)(settings.bundle ? '"bundle"' : '"lock"');
    let minimum = (0,config_project/* minimumPython */.LD)(project);
    const { pins, floor } = await resolve(input, { basedir, minimum, work }, toolbox, reporter);
    if (minimum.length === 0 && (0,src_targets/* isOlder */.tW)(src_targets/* OLDEST_PYTHON */.h0, floor)) {
        minimum = floor;
        reporter.info(`The dependencies need Python ${floor.join('.')}, so that is the pack's minimum`);
    }
    const optionLines = input.options.map(optionLine);
    const lines = [...optionLines, ...pins.map(pinLine)].map(withoutSecrets).filter(Boolean);
    const members = [...plan.members, { name: 'lock.txt', content: Buffer.from(`${lines.join('\n')}\n`) }];
    let bundle = null;
    if (settings.bundle) {
        const targets = bundleTargets(settings.bundle, minimum).filter(({ python }) => !(0,src_targets/* isOlder */.tW)(python.split('.').map(Number), minimum.slice(0, 2)));
        if (targets.length === 0) {
            const message = `every Python that "bundle" lists is under the minimum, ${minimum.join('.')}.`;
            throw new src_problems/* PackError */.ql({ ...project.locate(['bundle']), message });
        }
        reporter.info(`Fetching wheels for ${(0,src_text/* count */.U9)(targets.length, 'target')}`);
        const bundled = await bundleWheels({ targets, pins, optionLines, basedir, work }, toolbox);
        bundle = bundled.bundle;
        members.push(...bundled.members);
    }
    scrubSources(project, plan, reporter);
    const hasLocalPath = pins.some(({ requirement }) => requirement.startsWith('./'));
    const systems = (0,src_targets/* perSystem */.Tp)((system) => ({
        ...plan.description.systems[system],
        dependencies: plan.description.systems[system].dependencies.map(withoutSecrets).filter(Boolean),
        'venv-key': hasLocalPath ? null : (0,pack_plan/* venvKey */.Z)(lines, plan.description.package),
        'installer-options': lines.some((line) => line.startsWith('-')),
    }));
    return {
        ...plan,
        members,
        description: { ...plan.description, 'minimum-python': minimum, systems, locked: true, bundle },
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
