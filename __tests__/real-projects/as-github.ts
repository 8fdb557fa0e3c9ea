// Runs a command inside a loopback-only network namespace, behind a proxy that plays github.com's release downloads.
import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { existsSync, readFileSync } from 'node:fs';
import path from 'node:path';
import { serveAsGithub } from '../support/github-proxy.js';

/** `site` holds key.pem, cert.pem, and the downloads under their URLs' paths. */
const [site, command, ...args] = process.argv.slice(2);
const variables = await serveAsGithub(({ url, response }) => {
  const file = path.join(site, url.pathname);
  return existsSync(file) ? response.end(readFileSync(file)) : response.writeHead(404).end();
}, site);
const [code] = await once(spawn(command, args, { stdio: 'inherit', env: { ...process.env, ...variables } }), 'exit');
process.exit(code);
