// `npm run refresh [-- --index-url URL --runners-url URL --root FOLDER]`.
// It prints nothing if nothing is new, which refresh.yml relies on.
import { parseArgs } from 'node:util';
import { masked } from '../../src/system/credentials.js';
import { messageOf } from '../../src/system/problems.js';
import { refresh } from './refresh.js';
import { MANIFEST_URL } from './runners.js';

const { values: options } = parseArgs({
  options: {
    'index-url': { type: 'string', default: 'https://pypi.org/simple/' },
    'runners-url': { type: 'string', default: MANIFEST_URL },
    root: { type: 'string', default: '.' },
  },
});

try {
  const summaries = await refresh(options.root, options['index-url'], options['runners-url']);
  for (const summary of summaries) console.log(`- ${summary}`);
} catch (error) {
  console.error(masked(`The refresh failed: ${messageOf(error)}`));
  process.exitCode = 1;
}
