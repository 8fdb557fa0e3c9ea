import { THIS_SYSTEM } from '../support/standalone.js';
import { testStandaloneFile } from './every-system.js';

testStandaloneFile(THIS_SYSTEM);
