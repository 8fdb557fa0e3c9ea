import { expect, test } from '@jest/globals';
import fc from 'fast-check';
import { selectFiles } from '../../src/pack/select/select-files.js';
import { folder } from '../support/files.js';
import { onPosix, PYTHON } from '../support/host.js';
import { output } from '../support/processes.js';

// The documented rules on top of glob.glob itself.
const ORACLE = `
import glob, json, os, sys
def matches(patterns, bring_contents):
    for pattern in patterns:
        extra = [pattern + "/**"] if bring_contents and not glob.has_magic(pattern) else []
        for path in [path for each in [pattern, *extra] for path in glob.glob(each, recursive=True)]:
            if os.path.exists(path):  # Some Pythons answer "missing/**" with "missing/".
                yield os.path.normpath(path)
def with_parents(path):
    return [path, *with_parents(os.path.dirname(path))] if path else ["."]
answers = []
for case in json.load(sys.stdin):
    os.chdir(case["root"])
    excluded = set(matches(case["exclude"], False))
    kept = [path for path in matches(case["include"], True) if not excluded & set(with_parents(path))]
    answers.append(sorted({parent for path in kept for parent in with_parents(path)} - {"."}))
print(json.dumps(answers))
`;

onPosix('include and exclude', () => {
  test("select what Python's glob.glob selects", async () => {
    const directory = fc.constantFrom('a', 'b', '.h', 'ab');
    const leaf = fc.constantFrom('x.py', '.y', 'é', '[a]', 'c-d', '!z', '😀', 'e/', '.e/');
    const tree = fc.array(fc.tuple(fc.array(directory, { maxLength: 3 }), leaf), { minLength: 10, maxLength: 25 });
    const wild = [
      '*',
      '*',
      '**',
      '**',
      '?',
      '.*',
      '*.py',
      'a*',
      '[ab]',
      '[!a]*',
      '[a-c]?*',
      '[[]a]',
      '[.]y',
      '[',
      '[]',
      '[c-a]*',
      '*[-]*',
      '***',
      '**b',
      '[!]]',
    ];
    const segment = fc.constantFrom('a', 'b', '.h', 'x.py', 'e', '!z', '.', ...wild);
    const pattern = fc
      .tuple(fc.array(segment, { minLength: 1, maxLength: 3 }), fc.constantFrom('', '', '', '/'))
      .map(([segments, end]) => segments.join('/') + end);
    const arbitrary = fc.record({
      tree,
      include: fc.array(pattern, { minLength: 1, maxLength: 4 }),
      // Python leaves the root out of a bare "**" only; here excluding everything is excluding everything.
      exclude: fc.array(
        pattern.filter((text) => !/^(\*\*\/?|\.\/?)+$/.test(text)),
        { maxLength: 2 },
      ),
    });
    const cases = fc.sample(arbitrary, { seed: 2026, numRuns: 800 }).map(({ tree: files, ...patterns }) => ({
      root: folder(Object.fromEntries(files.map(([parents, name]) => [[...parents, name].join('/'), '']))),
      ...patterns,
    }));
    const answers: string[][] = JSON.parse(await output([PYTHON, '-c', ORACLE], { input: JSON.stringify(cases) }));

    const reporter = { debug() {}, info() {}, progress() {}, warn() {} };
    for (const [index, { root, ...settings }] of cases.entries()) {
      const source = { file: '', basedir: root, settings, locate: () => ({ file: '' }) };
      const names = [
        ...selectFiles(
          source,
          { folder: folder(), names: [], carried: [] },
          { ignored: new Set(), tracked: [], emptySubmodules: [] },
          reporter,
        ).keys(),
      ];
      expect({ ...settings, names: names.sort() }).toEqual({ ...settings, names: answers[index].sort() });
    }
    expect(answers.filter((names) => names.length > 0).length).toBeGreaterThan(400);
  });
});
