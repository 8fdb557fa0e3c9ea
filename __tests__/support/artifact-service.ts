import { serve } from './http.js';

export interface StoredArtifact {
  id: number;
  name: string;
  mimeType: string;
  content: Buffer;
  digest?: string;
  createdAt: string;
  expiresAt?: string;
}

const BACKEND_IDS = { workflow_run_backend_id: 'run', workflow_job_run_backend_id: 'job' };

/** What @actions/artifact talks to, on loopback. `faults` holds statuses to answer with first, by method. */
export async function serveArtifacts() {
  const artifacts: StoredArtifact[] = [];
  const faults: Record<string, number[]> = {};
  const pending = new Map<number, StoredArtifact>();
  const blocks = new Map<string, Buffer>();
  let nextId = 100;

  const { url: address } = await serve(({ url, body, json, request, response }) => {
    const last = url.pathname.split('/').at(-1) ?? '';
    if (url.pathname.startsWith('/account/')) {
      const artifact = pending.get(Number(last)) as StoredArtifact;
      if (request.method === 'GET') {
        const name = encodeURIComponent(artifact.name);
        const headers = {
          'content-type': artifact.mimeType,
          'content-disposition': `attachment; filename*=UTF-8''${name}`,
        };
        return response.writeHead(200, headers).end(artifact.content);
      }
      if (url.searchParams.get('comp') === 'block') blocks.set(url.searchParams.get('blockid') ?? '', body);
      else {
        const ids = [...body.toString().matchAll(/<Latest>(.*?)<\/Latest>/g)];
        artifact.content = Buffer.concat(ids.map(([, id]) => blocks.get(id) as Buffer));
      }
      return response.writeHead(201).end();
    }

    const status = faults[last]?.shift();
    if (status) return json(status, { msg: 'the service is unwell' });
    const message = JSON.parse(body.toString());
    const named = artifacts.find((artifact) => artifact.name === message.name);
    const blobUrl = (id: number) => `${address}/account/container/${id}?sig=signature`;
    if (last === 'CreateArtifact') {
      if (named) return json(409, { msg: 'an artifact with this name already exists on the workflow run' });
      const [id, createdAt] = [nextId++, new Date().toISOString()];
      const { name, mime_type: mimeType, expires_at: expiresAt } = message;
      pending.set(id, { id, name, mimeType, expiresAt, createdAt, content: Buffer.alloc(0) });
      return json(200, { ok: true, signed_upload_url: blobUrl(id) });
    }
    if (last === 'FinalizeArtifact') {
      const artifact = [...pending.values()].findLast((item) => item.name === message.name) as StoredArtifact;
      artifacts.push(Object.assign(artifact, { digest: message.hash }));
      return json(200, { ok: true, artifact_id: String(artifact.id) });
    }
    if (last === 'ListArtifacts') {
      const listed = artifacts
        .filter(({ id, name }) => (message.name_filter ?? name) === name && Number(message.id_filter ?? id) === id)
        .map(({ id, name, content, digest, createdAt }) => ({
          ...BACKEND_IDS,
          database_id: String(id),
          name,
          size: String(content.length),
          digest,
          created_at: createdAt,
        }));
      return json(200, { artifacts: listed });
    }
    if (!named) return json(404, { msg: 'artifact not found' });
    if (last === 'GetSignedArtifactURL') return json(200, { signed_url: blobUrl(named.id) });
    artifacts.splice(artifacts.indexOf(named), 1);
    return json(200, { ok: true, artifact_id: String(named.id) });
  });

  const token = ['{"alg":"none"}', '{"scp":"Actions.Results:run:job"}', ''].map((part) =>
    Buffer.from(part).toString('base64url'),
  );
  return { artifacts, faults, env: { ACTIONS_RESULTS_URL: address, ACTIONS_RUNTIME_TOKEN: token.join('.') } };
}
