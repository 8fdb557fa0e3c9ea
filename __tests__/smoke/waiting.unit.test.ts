import { expect, test } from '@jest/globals';
import {
  type Attempt,
  type Clock,
  describeWait,
  tellOfWait,
  type Service,
  untilEnough,
  untilServed,
} from '../../src/smoke/watch/waiting.js';

/** The clock of a program that ends after so many seconds. A pause takes no real time. */
function clockUntil(end: number): Clock {
  let now = 0;
  return {
    seconds: () => now,
    async pause(seconds) {
      now += seconds;
    },
    isOver: () => now >= end,
  };
}

test.each<[string, (seconds: number) => boolean, number]>([
  ['at once', () => true, 15],
  ['late', (seconds) => seconds >= 20, 25],
  ['only after a splash screen has come and gone', (seconds) => seconds <= 14 || seconds >= 30, 35],
  ['never', () => false, 60],
])('a program that is ready %s is watched for long enough', async (_, isReadyAt, seconds) => {
  const clock = clockUntil(60);
  await untilEnough(
    { runningSeconds: 15, readySeconds: 5 },
    async () => (isReadyAt(clock.seconds()) ? 'window' : undefined),
    clock,
  );
  expect(clock.seconds()).toBe(seconds);
});

test('a server is watched only for as long as it has to be ready', async () => {
  const clock = clockUntil(60);
  await untilEnough({ runningSeconds: 15, readySeconds: 5 }, async () => 'port', clock);
  expect(clock.seconds()).toBe(6);
});

test.each<[string, (seconds: number) => Service, number]>([
  ['at once', () => 'right', 1],
  ['after a long start', (seconds) => (seconds < 40 ? 'pending' : 'right'), 40],
  ['after a wrong answer or two', (seconds) => (seconds < 5 ? 'wrong' : 'right'), 5],
  ['only wrongly', () => 'wrong', 11],
  ['never', () => 'pending', 60],
])('a program that serves %s is asked for long enough', async (_, serviceAt, seconds) => {
  const clock = clockUntil(60);
  await untilServed(async () => serviceAt(clock.seconds()), clock);
  expect(clock.seconds()).toBe(seconds);
});

test('no wait is silent, and none is told of once it is over', async () => {
  const told: number[] = [];
  await tellOfWait(clockUntil(60), (seconds) => told.push(seconds));
  expect(told).toEqual([5, 25, 45]);
});

const enough = { runningSeconds: 15, readySeconds: 5 };

test.each<[Attempt, string]>([
  [{ args: ['a'], timeout: 9 }, 'a: running for 5 s; it has 9 s to end'],
  [{ name: 'server', 'keeps-running': 12 }, 'server: running for 5 s, of the 12 that it must stay up'],
  [{ enough }, 'no arguments: running for 5 s; it has 60 s to end, or to stay up with a window or a port'],
  [{ serves: true, command: 'web' }, 'web: running for 5 s; it has 60 s to answer over HTTP'],
  [
    { enough, terminal: true },
    'no arguments, on a terminal: running for 5 s; it has 60 s to end, or to read the keyboard',
  ],
])('the wait for %j is told as "%s"', (attempt, text) => {
  expect(describeWait(attempt, 5)).toBe(text);
});
