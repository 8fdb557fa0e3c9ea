import { PYTHON } from '../support/host.js';
import { testPythonUnitTests } from './unit-tests.js';

testPythonUnitTests(PYTHON);
