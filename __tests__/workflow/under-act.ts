// Started inside a loopback-only network namespace, since act opens a socket to a public address.
import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { writeFileSync } from 'node:fs';
import { networkInterfaces } from 'node:os';
import { serveArtifacts } from '../support/artifact-service.js';

if (Object.keys(networkInterfaces()).join() !== 'lo') throw new Error('act must run with loopback only');

const [record, act, ...args] = process.argv.slice(2);
const { env, artifacts } = await serveArtifacts();
const variables = Object.entries(env).flatMap(([name, value]) => ['--env', `${name}=${value}`]);
const [code] = await once(spawn(act, [...args, ...variables], { stdio: 'inherit' }), 'exit');
writeFileSync(
  record,
  JSON.stringify(artifacts.map(({ name, content }) => ({ name, content: content.toString('base64') }))),
);
process.exit(code);
