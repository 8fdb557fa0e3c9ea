const OF_THE_RUNNER = /^(GITHUB_|ACTIONS_|INPUT_|STATE_|RUNNER_(?!TRACKING_ID)|GH_(ENTERPRISE_)?TOKEN$)/i;
// They would let the pack lean on this machine's checkout or settings.
const OF_THE_DEVELOPER = /^(PYEMPAQ_(?!INSTALLER)|PYTHON(PATH|HOME|STARTUP|INSPECT)$|VIRTUAL_ENV$|(OLD)?PWD$)/i;
const INDEX_ADDRESS = /^(PIP|UV)_.*INDEX/i;

function without(env: NodeJS.ProcessEnv, ...patterns: RegExp[]): NodeJS.ProcessEnv {
  return Object.fromEntries(Object.entries(env).filter(([name]) => !patterns.some((pattern) => pattern.test(name))));
}

export function setupEnvironment(host: NodeJS.ProcessEnv, base: string): NodeJS.ProcessEnv {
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
export function payloadEnvironment(setup: NodeJS.ProcessEnv): NodeJS.ProcessEnv {
  return without(setup, INDEX_ADDRESS);
}
