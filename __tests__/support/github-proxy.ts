import { readFileSync } from 'node:fs';
import { networkInterfaces } from 'node:os';
import path from 'node:path';
import { type Exchange, serve } from './http.js';

/** The command that writes key.pem and cert.pem to the current folder. */
export const MAKE_CERTIFICATE = [
  ...'openssl req -x509 -newkey rsa:2048 -nodes -keyout key.pem -out cert.pem -subj /CN=github.com'.split(' '),
  ...['-addext', 'subjectAltName=DNS:github.com,DNS:api.github.com'],
];

/** A proxy behind which `handle` plays github.com and its API. Returns the variables that lead to it. */
export async function serveAsGithub(handle: (exchange: Exchange) => unknown, keys: string) {
  if (Object.keys(networkInterfaces()).join() !== 'lo') throw new Error('this must run with loopback only');
  const [key, cert] = ['key.pem', 'cert.pem'].map((name) => path.join(keys, name));
  const github = await serve(handle, { key: readFileSync(key, 'utf8'), cert: readFileSync(cert, 'utf8') });
  const proxy = await serve(({ response }) => response.writeHead(403).end());
  proxy.server.on('connect', (_, socket) => {
    socket.write('HTTP/1.1 200 OK\r\n\r\n');
    github.server.emit('connection', socket);
  });
  return { https_proxy: proxy.url, no_proxy: '127.0.0.1', SSL_CERT_FILE: cert, CURL_CA_BUNDLE: cert };
}
