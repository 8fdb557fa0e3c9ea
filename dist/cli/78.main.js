"use strict";
exports.id = 78;
exports.ids = [78];
exports.modules = {

/***/ 3078:
/***/ ((__unused_webpack_module, __webpack_exports__, __webpack_require__) => {

// ESM COMPAT FLAG
__webpack_require__.r(__webpack_exports__);

// EXPORTS
__webpack_require__.d(__webpack_exports__, {
  smokeCommand: () => (/* binding */ smokeCommand)
});

// EXTERNAL MODULE: ./src/problems.ts
var problems = __webpack_require__(2095);
// EXTERNAL MODULE: ./src/config/document.ts
var config_document = __webpack_require__(9329);
// EXTERNAL MODULE: ./src/config/smoke-schema.ts
var smoke_schema = __webpack_require__(1055);
// EXTERNAL MODULE: ./src/config/validate.ts
var validate = __webpack_require__(2526);
// EXTERNAL MODULE: ./src/config/yaml-document.ts
var yaml_document = __webpack_require__(6877);
;// CONCATENATED MODULE: ./src/config/cases.ts





/** A YAML list of cases, or any YAML document with such a list under `smoke`. */
function parseCases(text, file) {
    const whole = (0,yaml_document/* parseYaml */.h)(text, file);
    const document = (0,config_document/* isMapping */.pi)(whole.data) && 'smoke' in whole.data ? (0,config_document/* subDocument */.QB)(whole, ['smoke']) : whole;
    if (!Array.isArray(document.data)) {
        throw new problems/* ConfigError */.xL({ ...document.locate([]), message: 'cases must be a list, such as "- args: [--version]".' });
    }
    return (0,validate/* validate */.tf)(smoke_schema/* smokeCases */.p, document);
}

// EXTERNAL MODULE: ./src/config/read-text.ts + 1 modules
var read_text = __webpack_require__(9525);
// EXTERNAL MODULE: ./src/text.ts
var src_text = __webpack_require__(8992);
;// CONCATENATED MODULE: ./src/smoke/results.ts

function headline({ status, checks, setupMilliseconds, runMilliseconds, system }) {
    if (status === 'refused')
        return 'under the minimum: exit 64, as expected';
    if (status === 'no-cases')
        return `not tested: no case applies to ${system}`;
    if (status === 'failed')
        return `failed: ${checks.find((check) => check.status === 'failed')?.name}`;
    return `setup ${(0,src_text/* formatSeconds */.Xo)(setupMilliseconds)}, run ${(0,src_text/* formatSeconds */.Xo)(runMilliseconds)}`;
}
function describeFailure({ problems, output }) {
    return [...problems, ...(output ? [output] : [])].join('\n');
}
function resultAsText(result) {
    const marks = { passed: 'ok  ', failed: 'FAIL', skipped: 'skip' };
    const lines = result.checks.flatMap((check) => [
        `  ${marks[check.status]} ${check.name}${check.status === 'skipped' ? '' : ` (${(0,src_text/* formatSeconds */.Xo)(check.milliseconds)})`}`,
        ...(check.status === 'failed' ? [(0,src_text/* indent */.pZ)(describeFailure(check), '       ')] : []),
    ]);
    const verdict = `${result.passed ? 'Passed' : 'Not passed'} (${headline(result)})`;
    return [`Python ${result.version} on ${result.system} (${result.python})`, ...lines, `  ${verdict}`].join('\n');
}

// EXTERNAL MODULE: external "node:fs"
var external_node_fs_ = __webpack_require__(3024);
// EXTERNAL MODULE: external "node:path"
var external_node_path_ = __webpack_require__(6760);
var external_node_path_default = /*#__PURE__*/__webpack_require__.n(external_node_path_);
// EXTERNAL MODULE: ./src/pack/read-pyz.ts
var read_pyz = __webpack_require__(6963);
// EXTERNAL MODULE: ./src/system/temporary.ts
var temporary = __webpack_require__(9538);
// EXTERNAL MODULE: ./src/targets.ts
var targets = __webpack_require__(8993);
// EXTERNAL MODULE: external "node:string_decoder"
var external_node_string_decoder_ = __webpack_require__(6193);
;// CONCATENATED MODULE: ./src/smoke/capture.ts

const MAX_KEPT_CHARACTERS = 1 << 20;
function withLf(text) {
    return text.replaceAll('\r\n', '\n');
}
/** Keeps the end of a stream, but searches all of it: a flood can hide neither a wanted nor a forbidden text. */
class Capture {
    /** The last part of the output, with LF line ends. */
    text = '';
    truncated = false;
    decoder = new external_node_string_decoder_.StringDecoder();
    unseen;
    overlap;
    heldBack = '';
    constructor(needles = []) {
        this.unseen = new Set(needles.map(withLf).filter(Boolean));
        this.overlap = Math.max(0, ...needles.map((needle) => needle.length));
    }
    write(chunk) {
        const text = this.heldBack + this.decoder.write(chunk);
        // Its LF may be in the next chunk.
        this.heldBack = text.endsWith('\r') ? '\r' : '';
        this.add(withLf(this.heldBack ? text.slice(0, -1) : text));
    }
    end() {
        this.add(this.heldBack + this.decoder.end());
        this.heldBack = '';
    }
    contains(needle) {
        return !this.unseen.has(withLf(needle));
    }
    add(text) {
        const searched = (this.unseen.size > 0 ? this.text.slice(-this.overlap) : '') + text;
        for (const needle of this.unseen)
            if (searched.includes(needle))
                this.unseen.delete(needle);
        this.text += text;
        if (this.text.length > MAX_KEPT_CHARACTERS) {
            this.text = this.text.slice(-MAX_KEPT_CHARACTERS / 2);
            this.truncated = true;
        }
    }
}

;// CONCATENATED MODULE: ./src/smoke/environment.ts
const OF_THE_RUNNER = /^(GITHUB_|ACTIONS_|INPUT_|STATE_|RUNNER_(?!TRACKING_ID)|GH_(ENTERPRISE_)?TOKEN$)/i;
// They would let the pack lean on this machine's checkout or settings.
const OF_THE_DEVELOPER = /^(PYEMPAQ_(?!INSTALLER)|PYTHON(PATH|HOME|STARTUP|INSPECT)$|VIRTUAL_ENV$|(OLD)?PWD$)/i;
const INDEX_ADDRESS = /^(PIP|UV)_.*INDEX/i;
function without(env, ...patterns) {
    return Object.fromEntries(Object.entries(env).filter(([name]) => !patterns.some((pattern) => pattern.test(name))));
}
function setupEnvironment(host, base) {
    return {
        ...without(host, OF_THE_RUNNER, OF_THE_DEVELOPER),
        PYEMPAQ_UNPACK_BASE_PATH: base,
        PYEMPAQ_GUI: '0',
        PYEMPAQ_MENU: '0',
        // As on a console: a pipe would get a legacy code page on Windows, and lose buffered output at a kill.
        PYTHONIOENCODING: 'utf-8',
        PYTHONUNBUFFERED: '1',
    };
}
/** An index's URL may hold a token, and only the setup needs it. */
function payloadEnvironment(setup) {
    return without(setup, INDEX_ADDRESS);
}

// EXTERNAL MODULE: external "node:vm"
var external_node_vm_ = __webpack_require__(714);
// EXTERNAL MODULE: ./src/config/value-types.ts
var value_types = __webpack_require__(8631);
;// CONCATENATED MODULE: ./src/smoke/expectations.ts




const PATTERN_MILLISECONDS = 2000;
const SHOWN_CHARACTERS = 200;
function spelledOut(expectation = {}) {
    const checks = typeof expectation === 'string' ? { contains: expectation } : expectation;
    return { ...checks, wanted: [checks.contains ?? []].flat(), forbidden: [checks['not-contains'] ?? []].flat() };
}
function needlesOf(expectation) {
    const { wanted, forbidden } = spelledOut(expectation);
    return [...wanted, ...forbidden];
}
/** Undefined if the pattern takes too long; only a vm timeout can stop a backtracking match. */
function matches(pattern, text) {
    try {
        const context = { pattern: (0,value_types/* compilePattern */.Eb)(pattern), text };
        return (0,external_node_vm_.runInNewContext)('pattern.test(text)', context, { timeout: PATTERN_MILLISECONDS });
    }
    catch {
        return undefined;
    }
}
function withoutFinalNewlines(text) {
    let end = text.length;
    while (text[end - 1] === '\n')
        end--;
    return text.slice(0, end);
}
/** One sentence for each unmet expectation. */
function checkOutput(stream, expectation, output) {
    const { wanted, forbidden, equals, matches: pattern } = spelledOut(expectation);
    const isLong = output.text.length > SHOWN_CHARACTERS;
    const got = `got ${isLong ? 'output that ends in ' : ''}${(0,src_text/* quote */.hD)(output.text.slice(-SHOWN_CHARACTERS))}`;
    const problems = [
        ...wanted.filter((text) => !output.contains(text)).map((text) => `expected to contain ${(0,src_text/* quote */.hD)(text)}, ${got}`),
        ...forbidden
            .filter((text) => output.contains(text))
            .map((text) => `expected not to contain ${(0,src_text/* quote */.hD)(text)}, but it does`),
    ];
    if (equals !== undefined &&
        (output.truncated || withoutFinalNewlines(output.text) !== withoutFinalNewlines(withLf(equals)))) {
        problems.push(`expected to equal ${(0,src_text/* quote */.hD)(equals)}, ${got}`);
    }
    if (pattern !== undefined) {
        const found = matches(pattern, output.text);
        const scope = output.truncated ? ' (only the end of this long output was searched)' : '';
        if (found === undefined)
            problems.push(`the pattern ${(0,src_text/* quote */.hD)(pattern)} took too long. Make it backtrack less`);
        else if (!found)
            problems.push(`expected to match ${(0,src_text/* quote */.hD)(pattern)}, ${got}${scope}`);
    }
    return problems.map((problem) => `${stream}: ${problem}`);
}

// EXTERNAL MODULE: ./src/system/paths.ts
var paths = __webpack_require__(9145);
;// CONCATENATED MODULE: ./src/smoke/installs.ts



function subfolders(folder) {
    return (0,paths/* statOf */._N)(folder)?.isDirectory() ? (0,external_node_fs_.readdirSync)(folder).map((name) => external_node_path_default().join(folder, name)) : [];
}
function installsIn(base) {
    return subfolders(base).filter((folder) => external_node_path_default().basename(folder) !== '.shared');
}
/** Changes if an install, a virtualenv or a download is made again. */
function fingerprint(base) {
    const shared = subfolders(external_node_path_default().join(base, '.shared')).flatMap(subfolders);
    const markers = [...installsIn(base), ...shared].flatMap((folder) => ['installation.json', 'ready'].map((name) => external_node_path_default().join(folder, name)));
    return markers.map((file) => `${file} ${(0,paths/* statOf */._N)(file)?.mtimeMs}`).join('\n');
}
/** The installer's own words, which the temporary folder would otherwise take with it. */
function installerErrors(base) {
    const logs = installsIn(base).map((folder) => external_node_path_default().join(folder, 'setup.log'));
    return logs.map((file) => ((0,external_node_fs_.existsSync)(file) ? (0,external_node_fs_.readFileSync)(file, 'utf8') : '')).join('');
}

;// CONCATENATED MODULE: ./src/smoke/judge.ts


const SHOWN_LINES = 20;
function describeEnding(ending) {
    return typeof ending === 'number' ? `exit code ${ending}` : `death by ${ending}`;
}
function checkEnding({ ending }, expected, seconds) {
    if (ending === 'running')
        return [`timed out: still running after ${seconds} s`];
    // Windows reports exit codes unsigned.
    const isExpected = typeof ending === 'number' && ending >>> 0 === expected >>> 0;
    return isExpected ? [] : [`expected exit code ${expected}, got ${describeEnding(ending)}`];
}
function checkCase(testCase, outcome, seconds) {
    let ending = checkEnding(outcome, testCase['exit-code'] ?? 0, seconds);
    if (testCase['keeps-running'] !== undefined) {
        ending =
            outcome.ending === 'running'
                ? []
                : [`expected to keep running for ${seconds} s, got ${describeEnding(outcome.ending)}`];
    }
    return [
        ...ending,
        ...checkOutput('stdout', testCase.stdout, outcome.stdout),
        ...checkOutput('stderr', testCase.stderr, outcome.stderr),
    ];
}
function toCheck(name, kind, outcome, problems) {
    const shown = problems.length > 0 ? ['stdout', 'stderr'] : [];
    const output = shown
        .filter((stream) => outcome[stream].text.trim() !== '')
        .map((stream) => `end of ${stream}:\n${(0,src_text/* indent */.pZ)((0,src_text/* lastLines */.w$)(outcome[stream].text, SHOWN_LINES, 2000))}`)
        .join('\n');
    return {
        name,
        kind,
        status: problems.length > 0 ? 'failed' : 'passed',
        problems,
        output,
        milliseconds: outcome.milliseconds,
    };
}

// EXTERNAL MODULE: external "node:child_process"
var external_node_child_process_ = __webpack_require__(1421);
// EXTERNAL MODULE: external "node:crypto"
var external_node_crypto_ = __webpack_require__(7598);
// EXTERNAL MODULE: external "node:events"
var external_node_events_ = __webpack_require__(8474);
// EXTERNAL MODULE: external "node:timers/promises"
var promises_ = __webpack_require__(8500);
;// CONCATENATED MODULE: ./src/smoke/process-tree.ts


/** Set for each run, and inherited by whatever it starts. */
const RUN_MARKER = '_PYEMPAQ_SMOKE_RUN';
function descendantsOf(pid) {
    const listing = (0,external_node_child_process_.spawnSync)('ps', ['-A', '-o', 'pid=', '-o', 'ppid='], { encoding: 'utf8' }).stdout ?? '';
    const pairs = listing.split('\n').map((line) => line.trim().split(/\s+/).map(Number));
    const found = [pid];
    for (const parent of found)
        found.push(...pairs.filter(([, ppid]) => ppid === parent).map(([child = pid]) => child));
    return found;
}
/** Daemons have left both the process group and the family tree, but keep their environment. */
function markedProcesses(marker) {
    if (process.platform !== 'linux')
        return [];
    return (0,external_node_fs_.readdirSync)('/proc')
        .map(Number)
        .filter((pid) => {
        try {
            return pid > 0 && (0,external_node_fs_.readFileSync)(`/proc/${pid}/environ`).includes(`${RUN_MARKER}=${marker}`);
        }
        catch {
            return false;
        }
    });
}
function killTree(pid, isAlive, marker) {
    if (process.platform === 'win32') {
        // A pid may be reused once its process has gone.
        if (isAlive)
            (0,external_node_child_process_.spawnSync)('taskkill', ['/pid', String(pid), '/T', '/F'], { stdio: 'ignore' });
    }
    const family = process.platform === 'win32' ? [] : [-pid, ...(isAlive ? descendantsOf(pid) : [])];
    for (const target of [...family, ...(isAlive ? [pid] : []), ...markedProcesses(marker)]) {
        try {
            process.kill(target, 'SIGKILL');
        }
        catch {
            // It has gone already.
        }
    }
}

;// CONCATENATED MODULE: ./src/smoke/run-pack.ts







const PIPE_GRACE_MILLISECONDS = 2000;
/** Nothing that the run started is left alive afterwards. */
async function runPack(run) {
    const { command, cwd, stdout = new Capture(), stderr = new Capture() } = run;
    const marker = (0,external_node_crypto_.randomUUID)();
    const started = performance.now();
    const env = { ...run.env, [RUN_MARKER]: marker };
    const child = (0,external_node_child_process_.spawn)(command[0] ?? '', command.slice(1), { cwd, env, detached: process.platform !== 'win32' });
    await (0,external_node_events_.once)(child, 'spawn');
    child.stdout.on('data', (chunk) => stdout.write(chunk));
    child.stderr.on('data', (chunk) => stderr.write(chunk));
    child.stdin.on('error', () => undefined).end(run.stdin);
    const closed = (0,external_node_events_.once)(child, 'close');
    const exited = (0,external_node_events_.once)(child, 'exit').then(([code, signal]) => (code ?? signal));
    const stop = () => killTree(child.pid, child.exitCode === null && child.signalCode === null, marker);
    const { ending, milliseconds } = await (0,temporary/* withCleanUp */.pv)(stop, async () => ({
        ending: await Promise.race([exited, (0,promises_.setTimeout)(run.seconds * 1000, 'running', { ref: false })]),
        milliseconds: Math.round(performance.now() - started),
    }));
    // A survivor that holds the pipes open must not hold up the test.
    await Promise.race([closed, (0,promises_.setTimeout)(PIPE_GRACE_MILLISECONDS, undefined, { ref: false })]);
    for (const stream of [child.stdin, child.stdout, child.stderr])
        stream.destroy();
    stdout.end();
    stderr.end();
    return { ending, milliseconds, stdout, stderr };
}

;// CONCATENATED MODULE: ./src/smoke/smoke.ts












const SETUP_SECONDS = 1800;
const DEFAULT_CASE_SECONDS = 60;
const RESTRICTION_NOT_MET = 64;
function makeSandbox(pyz, python, temporary) {
    const home = external_node_path_default().join(temporary, 'José M');
    const [base, copy] = [external_node_path_default().join(home, 'data'), external_node_path_default().join(home, external_node_path_default().basename(pyz))];
    (0,external_node_fs_.mkdirSync)(base, { recursive: true });
    (0,external_node_fs_.copyFileSync)(pyz, copy);
    const env = setupEnvironment(process.env, base);
    return { command: [python.executable, copy], base, env, emptyFolder: () => (0,external_node_fs_.mkdtempSync)(external_node_path_default().join(home, 'run ')) };
}
function runAction({ command, env, emptyFolder }, action) {
    return runPack({ command, cwd: emptyFolder(), env: { ...env, PYEMPAQ_ACTION: action }, seconds: SETUP_SECONDS });
}
async function runCase(sandbox, testCase, index) {
    const name = testCase.name ?? `case ${index + 1}: ${testCase.args?.join(' ') || 'no arguments'}`;
    if (testCase.os?.includes((0,targets/* hostSystem */.ki)()) === false) {
        return { name, kind: 'case', status: 'skipped', problems: [], output: '', milliseconds: 0 };
    }
    const seconds = testCase['keeps-running'] ?? testCase.timeout ?? DEFAULT_CASE_SECONDS;
    const outcome = await runPack({
        command: [...sandbox.command, ...(testCase.args ?? [])],
        cwd: sandbox.emptyFolder(),
        env: { ...payloadEnvironment(sandbox.env), ...testCase.env },
        seconds,
        stdin: testCase.stdin,
        stdout: new Capture(needlesOf(testCase.stdout)),
        stderr: new Capture(needlesOf(testCase.stderr)),
    });
    return toCheck(name, 'case', outcome, checkCase(testCase, outcome, seconds));
}
async function checkLifecycle(sandbox, name, action, complain) {
    const outcome = await runAction(sandbox, action);
    return toCheck(name, 'lifecycle', outcome, [...checkEnding(outcome, 0, SETUP_SECONDS), complain() || []].flat());
}
async function runChecks(sandbox, metadata, python, cases) {
    const { base } = sandbox;
    const setup = await runAction(sandbox, 'install');
    const isTooOld = (0,targets/* isOlder */.tW)(python.version, (0,targets/* effectiveMinimum */.wk)(metadata['minimum-python']));
    // A pack with `python` may rightly go on under another interpreter.
    if (isTooOld && (!metadata.python || setup.ending === RESTRICTION_NOT_MET)) {
        const problems = checkEnding(setup, RESTRICTION_NOT_MET, SETUP_SECONDS);
        return [toCheck('refuses a Python under the minimum', 'lifecycle', setup, problems)];
    }
    const setupCheck = toCheck('setup', 'lifecycle', setup, checkEnding(setup, 0, SETUP_SECONDS));
    if (setupCheck.status === 'failed') {
        const log = (0,src_text/* lastLines */.w$)(installerErrors(base), 20);
        return [
            { ...setupCheck, output: setupCheck.output + (log ? `\nend of the installer's log:\n${(0,src_text/* indent */.pZ)(log)}` : '') },
        ];
    }
    const checks = [setupCheck];
    const installed = fingerprint(base);
    for (const [index, testCase] of cases.entries())
        checks.push(await runCase(sandbox, testCase, index));
    const wasRebuilt = () => fingerprint(base) !== installed && 'the install was set up again';
    checks.push(await checkLifecycle(sandbox, 'a second start reuses the install', 'install', wasRebuilt));
    const isLeft = () => installsIn(base).length > 0 && `left behind: ${installsIn(base).join(', ')}`;
    checks.push(await checkLifecycle(sandbox, 'uninstall leaves nothing behind', 'uninstall', isLeft));
    return checks;
}
function statusOf(checks) {
    if (checks.some((check) => check.status === 'failed'))
        return 'failed';
    const cases = checks.filter((check) => check.kind === 'case');
    if (cases.length === 0)
        return 'refused';
    return cases.some((check) => check.status === 'passed') ? 'passed' : 'no-cases';
}
/** `cases` replaces the pack's own. */
async function smoke(pyz, python, cases) {
    const { metadata } = await (0,read_pyz/* openPack */.g)(pyz);
    const listed = cases ?? metadata.smoke;
    const checks = await (0,temporary/* withTemporaryFolder */.EX)((temporary) => runChecks(makeSandbox(pyz, python, temporary), metadata, python, listed.length > 0 ? listed : [{}]));
    const status = statusOf(checks);
    return {
        python: python.executable,
        version: python.version.join('.'),
        system: (0,targets/* hostSystem */.ki)(),
        passed: status === 'passed' || status === 'refused',
        status,
        setupMilliseconds: checks[0]?.milliseconds ?? 0,
        runMilliseconds: checks.reduce((sum, check) => sum + (check.kind === 'case' ? check.milliseconds : 0), 0),
        checks,
    };
}

// EXTERNAL MODULE: ./src/system/run-program.ts
var run_program = __webpack_require__(1897);
// EXTERNAL MODULE: ./src/cli/terminal.ts
var terminal = __webpack_require__(1028);
;// CONCATENATED MODULE: ./src/cli/smoke.ts






async function smokeCommand(file, options) {
    const cases = options.cases === undefined ? undefined : parseCases((0,read_text/* readConfigText */.im)(options.cases), options.cases);
    // A mistyped second Python should not cost a whole run under the first.
    const pythons = await Promise.all((options.python ?? [undefined]).map(run_program/* findPython */.K));
    const results = [];
    for (const python of pythons) {
        const result = await smoke(file, python, cases);
        results.push(result);
        if (!options.json && !(options.quiet && result.passed))
            (0,terminal/* print */.yy)(resultAsText(result));
    }
    const passed = results.every((result) => result.passed);
    if (options.json)
        (0,terminal/* printJson */.Q2)({ passed, results });
    return passed ? 0 : 1;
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

/***/ 1897:
/***/ ((__unused_webpack_module, __webpack_exports__, __webpack_require__) => {

/* harmony export */ __webpack_require__.d(__webpack_exports__, {
/* harmony export */   K: () => (/* binding */ findPython),
/* harmony export */   m: () => (/* binding */ runProgram)
/* harmony export */ });
/* harmony import */ var node_child_process__WEBPACK_IMPORTED_MODULE_0__ = __webpack_require__(1421);
/* harmony import */ var node_child_process__WEBPACK_IMPORTED_MODULE_0___default = /*#__PURE__*/__webpack_require__.n(node_child_process__WEBPACK_IMPORTED_MODULE_0__);
/* harmony import */ var _problems_js__WEBPACK_IMPORTED_MODULE_1__ = __webpack_require__(2095);
/* harmony import */ var _targets_js__WEBPACK_IMPORTED_MODULE_2__ = __webpack_require__(8993);
/* harmony import */ var _text_js__WEBPACK_IMPORTED_MODULE_3__ = __webpack_require__(8992);




/** For trusted helpers such as pip and git. Never rejects. */
function runProgram([file = '', ...args], options = {}) {
    return new Promise((resolve) => {
        const child = (0,node_child_process__WEBPACK_IMPORTED_MODULE_0__.execFile)(file, args, { ...options, maxBuffer: 1 << 28, windowsHide: true }, (error, stdout, stderr) => resolve({ ok: !error, stdout, output: stdout + stderr || (error?.message ?? '') }));
        child.stdin?.on('error', () => undefined).end(options.input);
    });
}
const PROBE = 'import json, sys; print(json.dumps([sys.executable, sys.version]))';
const USUAL_COMMANDS = process.platform === 'win32' ? ['python', 'py', 'python3'] : ['python3', 'python'];
/** Resolves shims and launchers, whose choice can depend on the current folder. */
async function findPython(command) {
    let reason = '';
    for (const candidate of command ? [command] : USUAL_COMMANDS) {
        const { ok, stdout, output } = await runProgram([candidate, '-E', '-c', PROBE], { timeout: 60_000 });
        const answer = /^\[".*"]/m.exec(stdout);
        if (ok && answer) {
            const [executable = '', version = ''] = JSON.parse(answer[0]);
            return { executable, version: (0,_targets_js__WEBPACK_IMPORTED_MODULE_2__/* .parseVersion */ .ot)(version) };
        }
        reason = output.includes('ENOENT') ? 'no such program' : (0,_text_js__WEBPACK_IMPORTED_MODULE_3__/* .lastLines */ .w$)(output, 3) || 'it is not a Python';
    }
    throw new _problems_js__WEBPACK_IMPORTED_MODULE_1__/* .UserError */ .yo(command ? `cannot run the Python "${command}": ${reason}` : 'there is no Python on PATH.');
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