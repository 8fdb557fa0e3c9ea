import { serveDownload } from '../support/downloads.js';
import type { Exchange } from '../support/http.js';
import { packScript } from '../support/packs.js';
import { until } from '../support/processes.js';

export const TOOL = Buffer.from('#!/bin/sh\n');

/** A pack whose setup stands still until the test lets its download go on. */
export async function stalledPack(script = 'print("ran")') {
  let stalled: Exchange | undefined;
  const server = await serveDownload(TOOL, [(exchange) => (stalled = exchange)]);
  const reached = () =>
    until(
      () => stalled,
      () => 'the download to start',
    ).then(() => stalled as Exchange);
  const pyz = await packScript(script, { name: 'Notes', tools: [{ command: 'gizmo', download: server.download() }] });
  return { pyz, reached };
}
