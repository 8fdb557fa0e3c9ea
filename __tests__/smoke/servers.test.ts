// Programs that open a port. They mostly wait, so they are tested side by side.
import { once } from 'node:events';
import { createServer } from 'node:net';
import type { AddressInfo } from 'node:net';
import { expect, test } from '@jest/globals';
import { httpServer, smoke } from '../support/smoke.js';

const CHOKES_ON_HTTP = `import socket
server = socket.create_server(("127.0.0.1", 0))
int(server.accept()[0].recv(99))`;

async function listen() {
  const seen = { requests: 0 };
  const server = createServer((socket) => {
    seen.requests++;
    socket.destroy();
  });
  await once(server.listen(0, '127.0.0.1').unref(), 'listening');
  return { server, seen, port: (server.address() as AddressInfo).port };
}

test.concurrent.each([
  ['answers', httpServer(200), 'passed', []],
  ['has no front page', httpServer(404), 'passed', []],
  [
    'answers with an error',
    httpServer(500),
    'failed',
    [expect.stringMatching(/^port \d+ answered \/ with status 500$/)],
  ],
  ['raises in place of an answer', httpServer('1 / 0'), 'failed', ['ZeroDivisionError: division by zero']],
  [
    'is a child',
    `import subprocess, sys\nsubprocess.call([sys.executable, "-c", ${JSON.stringify(httpServer(200))}])`,
    'passed',
    [],
  ],
  ['does not speak HTTP, and dies of it', CHOKES_ON_HTTP, 'started-only', []],
])('with no cases, a server that %s', async (_, script, status, causes) => {
  expect(await smoke(script, [])).toMatchObject({ status, causes });
});

test.concurrent('a server that cannot reuse an address gets its port again at the second start', async () => {
  const { server, port } = await listen();
  await once(server.close(), 'close');
  expect(await smoke(httpServer(200, port), [{ serves: { port } }])).toMatchObject({ status: 'passed', problems: [] });
});

test.concurrent('a case checks the path, the status and the body', async () => {
  const serves = { path: '/café?a=b c', status: 201, body: { equals: 'you asked for /caf%C3%A9?a=b%20c' } };
  const { checks } = await smoke(httpServer(201), [{ serves }, { serves: { body: 'welcome' } }]);
  expect(checks.slice(1, 3)).toMatchObject([
    { status: 'passed' },
    { status: 'failed', problems: ['body: expected to contain "welcome", got "you asked for /"'] },
  ]);
});

test.concurrent("a stranger's port is never asked, even if a case names it", async () => {
  const { seen, port } = await listen();
  const { problems } = await smoke(httpServer(200), [{ serves: { port }, timeout: 4 }]);
  expect([problems, seen.requests]).toEqual([[`the program did not open port ${port} on loopback`], 0]);
});

test.concurrent('a program that opens its page starts no browser', async () => {
  const script = 'import webbrowser\nprint(webbrowser.open("http://127.0.0.1/?a&b"), webbrowser.get().args)';
  expect((await smoke(script, [{ stdout: "True ['-I', '-c', 'pass', '%s']" }])).problems).toEqual([]);
});
