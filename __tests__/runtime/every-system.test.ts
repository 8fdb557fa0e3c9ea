import { PYTHON } from '../support/host.js';
import { native } from '../support/packs.js';
import { testEverySystem } from './every-system.js';

testEverySystem(native(PYTHON));
