import { expect, test } from '@jest/globals';
import { addressesToAsk, type Listener, listenersInLsof, listenersInProc } from '../../src/smoke/watch/ports.js';

const own = (host: string, port = 80): Listener => ({ host, port, isOwn: true });
const strangers = (host: string, port = 80): Listener => ({ host, port, isOwn: false });

test.each<[string, Listener[], string[]]>([
  ['on loopback', [own('127.0.0.1'), own('::1', 81)], ['127.0.0.1 80', '::1 81']],
  ['on any address', [own('0.0.0.0'), own('::', 81)], ['127.0.0.1 80', '::1 81']],
  ['in both families', [own('0.0.0.0'), own('::')], ['::1 80']],
  ["a stranger's", [strangers('127.0.0.1')], []],
  ['on another address alone', [own('192.168.1.5'), strangers('127.0.0.1')], []],
  ['on any address, where a stranger has loopback', [own('0.0.0.0'), strangers('127.0.0.1')], []],
  ['shared with a stranger', [own('0.0.0.0'), strangers('0.0.0.0')], []],
  ['on loopback, where a stranger has any address', [own('127.0.0.1'), strangers('0.0.0.0')], ['127.0.0.1 80']],
])('a port that is %s', (_, listeners, asked) => {
  expect(addressesToAsk(listeners).map(({ host, port }) => `${host} ${port}`)).toEqual(asked);
});

test("Linux's tables are read", () => {
  const table = `  sl  local_address rem_address   st tx_queue rx_queue tr tm->when retrnsmt   uid  timeout inode
   0: 0100007F:1F40 00000000:0000 0A 00000000:00000000 00:00000000 00000000     0        0 11 1 0 100
   1: 0100007F:1F40 0100007F:A001 01 00000000:00000000 00:00000000 00000000     0        0 12 1 0 100
   2: 00000000000000000000000001000000:0050 00000000000000000000000000000000:0000 0A 0:0 00:0 0 0 0 13 1`;
  expect(listenersInProc(table, ['socket:[11]', 'socket:[12]'])).toEqual([own('127.0.0.1', 8000), strangers('::1')]);
});

test("macOS's lsof is read", () => {
  const listing = 'p7\nf3\ntIPv4\nn*:5000\nf4\ntIPv6\nn*:5000\np42\nf3\ntIPv6\nn[::1]:80\n';
  expect(listenersInLsof(listing, [42])).toEqual([strangers('0.0.0.0', 5000), strangers('::', 5000), own('::1')]);
});
