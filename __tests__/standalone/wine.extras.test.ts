// On Windows itself, running.test.ts does this.
import { onPosix } from '../support/host.js';
import { WINDOWS_SYSTEM } from '../support/standalone.js';
import { testStandaloneFile } from './every-system.js';

onPosix('under Wine', () => testStandaloneFile(WINDOWS_SYSTEM));
