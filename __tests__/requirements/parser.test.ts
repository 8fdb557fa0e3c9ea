import { expect, test } from '@jest/globals';
import fc from 'fast-check';
import { evaluate } from '../../src/formats/requirements/markers.js';
import { parseRequirement } from '../../src/formats/requirements/requirement.js';
import { holdsCredential, masked } from '../../src/system/credentials.js';
import { ROOT } from '../support/files.js';
import { PYTHON } from '../support/host.js';
import { output } from '../support/processes.js';

async function askPython(code: string, question: unknown) {
  const start = `import json, sys\nsys.path.insert(0, ${JSON.stringify(`${ROOT}/python-runtime`)})\nasked = json.load(sys.stdin)\n`;
  return JSON.parse(await output([PYTHON, '-B', '-c', start + code], { input: JSON.stringify(question) }));
}

const joined = (...parts: fc.Arbitrary<string>[]) => fc.tuple(...parts).map((items) => items.join(''));
const oneOf = (choices: string) => fc.constantFrom(...choices.split('|'));
const space = oneOf('|| |  ');
const comparison = fc.oneof(
  joined(
    oneOf('python_version|python_full_version'),
    space,
    oneOf('<|<=|==|!=|>=|>'),
    space,
    oneOf(`"3.9"|'3.11'|"3.11.2"|"3"|"3.100"`),
  ),
  joined(oneOf('python_full_version == |python_version != '), oneOf('"3.11.*"|"3.*"|"3.1.*"')),
  joined(
    oneOf('os_name|os.name|sys_platform|sys.platform|platform_machine'),
    space,
    oneOf('==|!='),
    space,
    oneOf(`"posix"|'linux'|"nt"|"a;b"`),
  ),
  joined(oneOf('"nu"|"win"'), oneOf(' in | not in '), oneOf('sys_platform|os_name')),
);
const { marker } = fc.letrec<{ marker: string }>((tie) => ({
  marker: fc.oneof(
    { maxDepth: 3 },
    comparison,
    joined(tie('marker'), oneOf(' and | or '), tie('marker')),
    tie('marker').map((inner) => `(${inner})`),
  ),
}));
const clause = joined(
  oneOf('==|>=|<|~=|!=|===|>|<=|=|=>'),
  space,
  oneOf('1|1.0|2.3.4|1.0a1|1.0.post2|1!2.0|1.*|1.0+local|v1.0|latest|1.0.dev0'),
);
const clauses = fc.array(clause, { maxLength: 3 }).map((items) => items.join(','));
const line = joined(
  oneOf('a|Foo_Bar|a.b-c|x2|a|a|a-|_a|a b'),
  oneOf('|||[x]|[x, y-z]| []|[x|[x y]'),
  space,
  fc.oneof(
    clauses,
    clauses,
    clauses.map((text) => `(${text})`),
    oneOf('@ https://h/a.whl |@git+https://h/a@v1#egg=a |>=2 flask'),
  ),
  fc.oneof(
    fc.constant(''),
    joined(fc.constant(';'), space, marker),
    joined(fc.constant(' ; '), marker),
    oneOf('; python_version<3.9|; nothing == "a"'),
  ),
);

test("requirements are read as Python's packaging reads them", async () => {
  const lines = fc.sample(line, { seed: 2026, numRuns: 4000 });
  const { environment, answers, ourClauses } = await askPython(
    `import warnings
warnings.simplefilter("ignore")
from pip._vendor.packaging import markers, requirements, specifiers, utils
def answer(line):
    try:
        parsed = requirements.Requirement(line)
        clauses = sorted(str(specifiers.Specifier(str(clause))) for clause in parsed.specifier)
    except ValueError:
        return None
    holds = parsed.marker.evaluate() if parsed.marker else True
    return [utils.canonicalize_name(parsed.name), sorted(parsed.extras), clauses, parsed.url, holds]
def distinct(clauses):  # To packaging, >1 and >v1.0 are one clause.
    return sorted(map(str, specifiers.SpecifierSet(",".join(clauses))))
print(json.dumps({
    "environment": markers.default_environment(),
    "answers": [answer(line) for line, _ in asked],
    "ourClauses": [answer(line) and distinct(clauses) for line, clauses in asked],
}))`,
    lines.map((text) => [text, parseRequirement(text)?.versions ?? []]),
  );
  for (const [index, text] of lines.entries()) {
    // packaging's own releases disagree on where the text behind "===" ends.
    if (/===[^;]*[,)]|=== *\S*;|\( *\)/.test(text)) continue;
    const parsed = parseRequirement(text);
    const ours = parsed &&
      !parsed.isLegacy && [
        parsed.name,
        parsed.extras,
        ourClauses[index],
        parsed.url ?? null,
        evaluate(parsed.marker, environment),
      ];
    expect([text, ours || null]).toEqual([text, answers[index]]);
  }
  expect(answers.filter(Boolean).length).toBeGreaterThan(400);
});

test("the runtime decides markers as Python's packaging does", async () => {
  const texts = fc.sample(marker, { seed: 2026, numRuns: 1000 });
  const differing = await askPython(
    `from pip._vendor.packaging.markers import Marker
from _pyempaq.dependencies.wheels.markers import format_marker, holds
print(json.dumps([text for text, tree in asked if not holds(tree) == Marker(text).evaluate() == Marker(format_marker(tree)).evaluate()]))`,
    texts.map((text) => [text, parseRequirement(`a ; ${text}`)?.marker]),
  );
  expect(differing).toEqual([]);
});

test('the packer and the runtime agree on what a credential is', async () => {
  const text = joined(
    oneOf('|see '),
    oneOf('https://|git+ssh://|file://'),
    oneOf('|git@|me:pw@|me:p@ss@|${TOKEN}@|me:${PW}@|${T}:x-oauth-basic@'),
    oneOf('host/a.whl|host/a@v1'),
    oneOf('|?raw=true|?token=x|?a=1&X-Amz-Signature=y#z|?api_key=${KEY}'),
  );
  const texts = fc.sample(text, { seed: 2026, numRuns: 500 });
  expect(
    await askPython('from _pyempaq.ui.credentials import mask\nprint(json.dumps(list(map(mask, asked))))', texts),
  ).toEqual(texts.map(masked));
  const samples = ['https://me:pw@h/', 'https://h/?token=x', 'ssh://git@h/', 'https://${T}@h/', 'https://h/?raw=true'];
  expect(samples.map(holdsCredential)).toEqual([true, true, false, false, false]);
});
