import { randomBytes } from 'node:crypto';
import { readFileSync } from 'node:fs';
import path from 'node:path';
import { gzipSync } from 'node:zlib';
import { beforeAll, expect, test } from '@jest/globals';
import { folder } from '../support/files.js';
import { type Exchange, serve } from '../support/http.js';
import { needingUv, packingWith } from '../support/locking.js';
import { machine, packScript, SHOWS_VERSION, succeeded } from '../support/packs.js';
import { wheel } from '../support/wheels.js';

type Framing = 'a length' | 'chunks' | 'no length';
const FRAMINGS: Framing[] = ['a length', 'chunks', 'no length'];
const PIECE = 1000;
let pyz: string, content: Buffer, page: string;

/** Written by hand, since Node would end a reply properly. It is cut after `sent` bytes of the body. */
function reply({ request }: Exchange, head: string, body: Buffer, framing: Framing, sent = body.length): void {
  const [headers, start, end] = {
    'a length': [`content-length: ${body.length}\r\n`, '', ''],
    chunks: ['transfer-encoding: chunked\r\n', `${body.length.toString(16)}\r\n`, '\r\n0\r\n\r\n'],
    'no length': ['', '', ''],
  }[framing];
  request.socket.write(`HTTP/1.1 ${head}\r\nconnection: close\r\n${headers}\r\n${start}`);
  request.socket.write(body.subarray(0, sent));
  request.socket.end(sent < body.length ? '' : end);
}

function replyInPieces(exchange: Exchange, start: number, framing: Framing): void {
  const range = `206 Partial Content\r\ncontent-range: bytes ${start}-${content.length - 1}/${content.length}`;
  reply(exchange, start ? range : '200 OK', content.subarray(start), framing, PIECE);
}

const replyWithPage = ({ response }: Exchange) => response.writeHead(200, { 'content-type': 'text/html' }).end(page);

/** `starts` are the offsets at which the runtime has asked for the wheel. */
async function runAgainst(
  answer: (exchange: Exchange, start: number, isFirst: boolean) => void,
  index = replyWithPage,
) {
  const starts: number[] = [];
  const { url } = await serve((exchange) => {
    const { range = '', 'user-agent': agent } = exchange.request.headers;
    if (exchange.url.pathname.endsWith('/')) return index(exchange);
    const start = Number(/\d+/.exec(range) ?? 0);
    if (agent === 'pyempaq') starts.push(start);
    answer(exchange, start, starts.length === 1);
  });
  const env = { PIP_INDEX_URL: url, PIP_NO_INDEX: undefined, PATH: '' };
  return { result: await machine(undefined, env).run(pyz), starts };
}

needingUv('a cut download', () => {
  beforeAll(async () => {
    const wheels = folder();
    const file = await wheel(wheels, 'dep', '1.0', { files: { 'dep/noise': randomBytes(4400).toString('base64') } });
    [content, page] = [readFileSync(file), `<!DOCTYPE html><a href="/${path.basename(file)}">a</a>`];
    pyz = await packScript(SHOWS_VERSION, { dependencies: ['dep'], lock: true }, {}, packingWith(wheels));
  });

  test.each(FRAMINGS)('with %s resumes, however often it is cut', async (framing) => {
    expect(await runAgainst((exchange, start) => replyInPieces(exchange, start, framing))).toEqual({
      result: succeeded('1.0\n'),
      starts: [0, 1000, 2000, 3000, 4000, 5000],
    });
  });

  test('starts over if the server ignores the range', async () => {
    expect(
      await runAgainst((exchange, _, isFirst) =>
        reply(exchange, '200 OK', content, 'a length', isFirst ? PIECE : undefined),
      ),
    ).toEqual({ result: succeeded('1.0\n'), starts: [0, PIECE] });
  });

  test('starts over if the server refuses the range', async () => {
    expect(
      await runAgainst((exchange, start, isFirst) =>
        reply(exchange, start ? '416 No' : '200 OK', content, 'a length', isFirst ? PIECE : undefined),
      ),
    ).toEqual({ result: succeeded('1.0\n'), starts: [0, PIECE, 0] });
  });

  test('starts over if the file has changed meanwhile', async () => {
    const { result, starts } = await runAgainst((exchange, start, isFirst) =>
      isFirst
        ? reply(exchange, '200 OK', randomBytes(9000), 'a length', PIECE)
        : replyInPieces(exchange, start, 'chunks'),
    );
    expect([result, starts.length]).toEqual([succeeded('1.0\n'), 12]);
  });

  test.each(FRAMINGS)('with %s is called a cut, after pip has failed too', async (framing) => {
    const { result } = await runAgainst((exchange) => reply(exchange, '200 OK', content, framing, PIECE));
    expect(result).toMatchObject({ code: 68, stderr: expect.stringContaining('"dep": the connection was cut') });
  });

  test('of a gzip page is left to pip', async () => {
    const { result } = await runAgainst(
      ({ response }) => response.end(content),
      (exchange) => {
        if (exchange.request.headers['user-agent'] !== 'pyempaq') return replyWithPage(exchange);
        reply(exchange, '200 OK\r\ncontent-encoding: gzip', gzipSync(page), 'no length', 30);
        return exchange.response;
      },
    );
    expect(result).toEqual(succeeded('1.0\n'));
  });
});
