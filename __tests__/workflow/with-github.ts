// Runs a command beside stand-ins for GitHub. It is started inside a loopback-only network namespace, since act opens a
// socket to a public address.
import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { existsSync, readFileSync, writeFileSync } from 'node:fs';
import path from 'node:path';
import { deserialize, serialize } from 'node:v8';
import { serveArtifacts } from '../support/artifact-service.js';
import { serveAsGithub } from '../support/github-proxy.js';
import { serveReleases } from '../support/release-service.js';

/** `site` holds the certificate, what GitHub remembers from one command to the next, and files under "/files/". */
const [site, command, ...args] = process.argv.slice(2);
const memory = path.join(site, 'memory');
const { hub } = deserialize(readFileSync(memory));
const [{ env, artifacts }, { address, handle }] = [await serveArtifacts(), await serveReleases({ hub })];
const proxy = await serveAsGithub((exchange) => {
  const file = path.join(site, exchange.url.pathname);
  return exchange.url.pathname.startsWith('/files/') && existsSync(file)
    ? exchange.response.end(readFileSync(file))
    : handle(exchange);
}, site);

const variables = { ...env, ...proxy, GITHUB_API_URL: address };
const forJobs = Object.entries(variables).flatMap(([name, value]) => ['--env', `${name}=${value}`]);
const isAct = path.basename(command) === 'act';
const child = spawn(command, isAct ? [...args, ...forJobs] : args, {
  stdio: 'inherit',
  env: isAct ? process.env : { ...process.env, ...proxy },
});
const [code] = await once(child, 'exit');
writeFileSync(memory, serialize({ hub, artifacts }));
process.exit(code);
