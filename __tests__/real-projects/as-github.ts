// Runs a command inside a loopback-only network namespace, behind a proxy that plays github.com's release downloads.
import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { existsSync, readFileSync } from 'node:fs';
import { networkInterfaces } from 'node:os';
import path from 'node:path';
import { serve } from '../support/http.js';

if (Object.keys(networkInterfaces()).join() !== 'lo') throw new Error('this must run with loopback only');

/** `site` holds key.pem, cert.pem, and the downloads under their URLs' paths. */
const [site, command, ...args] = process.argv.slice(2);
const [key, cert] = ['key.pem', 'cert.pem'].map((name) => path.join(site, name));
const github = await serve(
  ({ url, response }) => {
    const file = path.join(site, url.pathname);
    return existsSync(file) ? response.end(readFileSync(file)) : response.writeHead(404).end();
  },
  { key: readFileSync(key, 'utf8'), cert: readFileSync(cert, 'utf8') },
);
const proxy = await serve(({ response }) => response.writeHead(403).end());
proxy.server.on('connect', (_, socket) => {
  socket.write('HTTP/1.1 200 OK\r\n\r\n');
  github.server.emit('connection', socket);
});
const env = { ...process.env, https_proxy: proxy.url, SSL_CERT_FILE: cert, CURL_CA_BUNDLE: cert };
const [code] = await once(spawn(command, args, { stdio: 'inherit', env }), 'exit');
process.exit(code);
