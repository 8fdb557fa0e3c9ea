import { expect, test } from '@jest/globals';
import { fillTemplate } from '../../src/pack/companions/templates.js';

const VALUES = { NAME: '@PYTHON@', RESOURCES: '.', TERMINAL: 'true', PYTHON: '' };

test('a value that looks like a placeholder stays text, and an empty one is a value', () => {
  expect(fillTemplate('start.sh', VALUES).match(/@[A-Z_]+@/g)).toEqual(['@PYTHON@']);
});

test('a placeholder with no value is an error', () => {
  const { TERMINAL, ...others } = VALUES;
  expect(() => fillTemplate('start.sh', { ...others, TERMINLA: TERMINAL })).toThrow(
    'start.sh has @TERMINAL@, which is given no value',
  );
});

test('a value with no placeholder is an error', () => {
  expect(() => fillTemplate('start.sh', { ...VALUES, MORE: '' })).toThrow('start.sh has no placeholder for MORE');
});
