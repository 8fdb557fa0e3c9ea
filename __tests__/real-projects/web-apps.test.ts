// Small apps on the real frameworks, with no configuration but what `init` writes.
import { appendFileSync, writeFileSync } from 'node:fs';
import path from 'node:path';
import { beforeAll, expect, test } from '@jest/globals';
import type { Check } from '../../src/smoke/results.js';
import { LOOPBACK_ONLY } from '../support/extras.js';
import { folder, read, writeTree } from '../support/files.js';
import { PYTHON } from '../support/host.js';
import { packSource } from '../support/packs.js';
import { cli, CLI, output, run } from '../support/processes.js';
import { needingIsolation, SLOW } from './pypi.js';

const PINS = {
  streamlit: 'streamlit==1.69.0',
  flask: 'Flask-SQLAlchemy==3.1.1',
  fastapi: 'fastapi==0.170.9',
  django: 'django==5.2.20',
};
const APPS = path.join(import.meta.dirname, 'web-apps');
const wheels = folder();
const env = { PIP_FIND_LINKS: wheels };

// For the one database in the newest install.
const COUNT_VISITS = `import glob, os, sqlite3, sys
newest = max(glob.glob(sys.argv[1] + "/*/orig/" + sys.argv[2]), key=os.path.getmtime)
print(sqlite3.connect(newest).execute("select count(*) from " + sys.argv[3]).fetchone()[0])`;

async function smoke(source: string) {
  const command = [...LOOPBACK_ONLY, process.execPath, CLI, 'smoke', source, '--json', '--python', PYTHON];
  const [result] = JSON.parse((await run(command, { env, seconds: 280 })).stdout).results;
  const failed = result.checks.filter(({ status }: Check) => status === 'failed');
  return { status: result.status, warnings: result.warnings, causes: failed.map(({ cause }: Check) => cause) };
}

async function makeProject(name: keyof typeof PINS): Promise<{ source: string; page: string }> {
  const source = folder({ 'requirements.txt': PINS[name] });
  if (name === 'django') {
    const unpacked = folder();
    await output([PYTHON, '-m', 'pip', 'install', '--target', unpacked, '--no-compile', PINS.django], { env });
    const command = [...LOOPBACK_ONLY, PYTHON, '-m', 'django', 'startproject', 'mysite', source];
    await output(command, { env: { PYTHONPATH: unpacked } });
    writeTree(source, { 'mysite/urls.py': read(APPS, 'django_urls.py') });
    return { source, page: path.join(source, 'mysite/urls.py') };
  }
  writeTree(source, { 'app.py': read(APPS, `with_${name}.py`) });
  if (name === 'streamlit') writeTree(source, { '.streamlit/config.toml': '[theme]\nprimaryColor = "#ff8000"\n' });
  return { source, page: path.join(source, 'app.py') };
}

needingIsolation('after init alone', () => {
  beforeAll(() =>
    output(
      [PYTHON, '-m', 'pip', 'download', '--only-binary=:all:', '-d', wheels, 'uvicorn', ...Object.values(PINS)],
      SLOW,
    ),
  );

  test.concurrent.each<[keyof typeof PINS, string, string, string]>([
    ['streamlit', '8501/_stcore/script-health-check', 'notes.db', 'visits'],
    ['flask', '8000/', 'instance/notes.db', 'visit'],
    ['fastapi', '8000/', 'notes.db', 'visits'],
    ['django', '8000/', 'db.sqlite3', 'auth_group'],
  ])('an app on %s is green, keeps its data, and is red once its page raises', async (name, url, database, table) => {
    const { source, page } = await makeProject(name);
    expect(await cli(['init'], { cwd: source, env })).toMatchObject({ code: 0, stderr: '' });
    expect(await smoke(source)).toEqual({ status: 'passed', warnings: [], causes: [] });

    const base = folder();
    const asUser = { ...env, PYEMPAQ_UNPACK_BASE_PATH: base, STREAMLIT_SERVER_SCRIPT_HEALTH_CHECK_ENABLED: 'true' };
    for (const version of ['1', '2']) {
      appendFileSync(page, `# version ${version}\n`);
      const visit = [PYTHON, path.join(APPS, 'visit.py'), await packSource(source, env), `http://127.0.0.1:${url}`];
      await output([...LOOPBACK_ONLY, ...visit], { env: asUser, seconds: 200 });
    }
    expect(await output([PYTHON, '-c', COUNT_VISITS, base, database, table])).toBe('2');

    writeFileSync(page, read(page).replace(/\S.*# FRONT PAGE/, '1 / 0'));
    // Streamlit answers with 503, which is worth waiting out for a while.
    if (name === 'streamlit') appendFileSync(path.join(source, 'pyempaq.yaml'), '    timeout: 25\n');
    expect(await smoke(source)).toMatchObject({ status: 'failed', causes: ['ZeroDivisionError: division by zero'] });
  });

  test.concurrent("an app in a folder of its own outlives the restart by Flask's reloader", async () => {
    const app = `import flask, shared
app = flask.Flask(__name__)
app.route("/")(lambda: open("pages/front.txt").read())
app.run(port=8001, debug=True)`;
    const tree = {
      'web/app.py': `import sys\nsys.path.append("..")\n${app}`,
      'web/pages/front.txt': 'hi',
      'shared.py': '',
    };
    const source = folder({ ...tree, 'requirements.txt': PINS.flask });
    await cli(['init'], { cwd: source, env });
    expect(read(source, 'pyempaq.yaml')).toContain('os.chdir');
    expect(await smoke(source)).toEqual({ status: 'passed', warnings: [], causes: [] });
  });
});
