// Started inside a loopback-only network namespace, since act opens a socket to a public address.
import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { existsSync, readFileSync, writeFileSync } from 'node:fs';
import { networkInterfaces } from 'node:os';
import path from 'node:path';
import { serveArtifacts } from '../support/artifact-service.js';
import { serve } from '../support/http.js';
import { serveReleases } from '../support/release-service.js';

if (Object.keys(networkInterfaces()).join() !== 'lo') throw new Error('act must run with loopback only');

const [record, site, port, act, ...args] = process.argv.slice(2);
const [{ env, artifacts }, { address, releases }] = [await serveArtifacts(), await serveReleases()];
await serve(
  ({ url, response }) => {
    const file = path.join(site, url.pathname);
    return existsSync(file) ? response.end(readFileSync(file)) : response.writeHead(404).end();
  },
  undefined,
  Number(port),
);
const variables = Object.entries({ ...env, GITHUB_API_URL: address }).flatMap(([name, value]) => [
  '--env',
  `${name}=${value}`,
]);
const [code] = await once(spawn(act, [...args, ...variables], { stdio: 'inherit' }), 'exit');
const asText = ({ name, content }: { name: string; content: Buffer }) => ({
  name,
  content: content.toString('base64'),
});
writeFileSync(
  record,
  JSON.stringify({
    artifacts: artifacts.map(asText),
    releases: releases.map((release) => ({ ...release, assets: release.assets.map(asText) })),
  }),
);
process.exit(code);
