import { sha256 } from '../../src/system/sha256.js';
import { serve } from './http.js';

interface Asset {
  id: number;
  name: string;
  state: string;
  content: Buffer;
}

interface Release {
  id: number;
  tag_name: string;
  draft: boolean;
  target_commitish?: string;
  prerelease?: boolean;
  make_latest?: string;
  assets: Asset[];
}

/** GitHub's release API on loopback, with its known quirks. */
export async function serveReleases({ immutable = false, digests = true, tags = {} as Record<string, string> } = {}) {
  const releases: Release[] = [];
  /** Statuses to answer with first, by operation. A 502 comes after the operation has half happened; `garble` spoils an upload. */
  const faults: Record<string, number[]> = {};
  const writes: string[] = [];
  let nextId = 1;

  const { url: address } = await serve(({ request, response, url, body, json }) => {
    const route = `${request.method} ${decodeURIComponent(url.pathname).replace('/repos/octo/app/releases', '')}`;
    const id = Number(/\d+/.exec(route)?.[0]);
    const release = releases.find((item) => item.id === id || item.assets.some((asset) => asset.id === id)) as Release;
    const asset = release?.assets.find((item) => item.id === id) as Asset;
    const isSealed = (item: Release) => immutable && !item.draft;
    const showAsset = ({ content, ...rest }: Asset) => ({
      ...rest,
      size: content.length,
      digest: digests ? `sha256:${sha256(content)}` : null,
    });
    const show = (item: Release) => ({
      ...item,
      assets: [],
      immutable: isSealed(item),
      html_url: `${address}/${item.draft ? 'untagged' : item.tag_name}`,
      upload_url: `${address}/repos/octo/app/releases/${item.id}/assets{?name,label}`,
    });

    if (request.headers.authorization !== 'token secret-token')
      return json(403, { message: 'Resource not accessible' });
    if (faults.limit?.shift()) {
      response.setHeader('retry-after', '1');
      return json(403, { message: 'You have exceeded a secondary rate limit.' });
    }
    const [, tag] = /\/git\/ref\/tags\/(.*)/.exec(route) ?? [];
    if (tag) return tags[tag] ? json(200, { object: { type: 'commit', sha: tags[tag] } }) : json(404, {});
    if (request.method !== 'GET') writes.push(route.replace(/\d+/, 'N'));
    if (route.startsWith('GET /tags/')) {
      const found = releases.find((item) => !item.draft && item.tag_name === route.slice('GET /tags/'.length));
      return found ? json(200, show(found)) : json(404, { message: 'Not Found' });
    }
    switch (route.replace(/\d+/, 'N')) {
      case 'GET ':
        return json(200, releases.map(show));
      case 'POST ':
        if (faults.notes?.shift()) return json(422, { message: 'body is too long (maximum is 125000 characters)' });
        releases.push({ id: nextId++, ...JSON.parse(body.toString()), assets: [] });
        return json(faults.create?.shift() ?? 201, show(releases.at(-1) as Release));
      case 'PATCH /N':
        return json(faults.publish?.shift() ?? 200, show(Object.assign(release, JSON.parse(body.toString()))));
      case 'GET /N/assets':
        return json(200, release.assets.map(showAsset));
      case 'POST /N/assets': {
        const name = (url.searchParams.get('name') ?? '').replace(/[^\w.+@-]+/g, '.');
        if (isSealed(release)) return json(422, { message: 'Cannot upload assets to an immutable release.' });
        if (release.assets.some((item) => item.name === name)) {
          return json(422, { message: 'Validation Failed', errors: [{ code: 'already_exists' }] });
        }
        const status = faults.upload?.shift();
        const content = faults.garble?.shift() ? Buffer.from(body).reverse() : body;
        release.assets.push({ id: nextId++, name, state: status ? 'starter' : 'uploaded', content });
        return json(status ?? 201, status ? { message: 'Bad Gateway' } : showAsset(release.assets.at(-1) as Asset));
      }
      case 'GET /assets/N':
        return response.writeHead(200, { 'content-type': 'application/octet-stream' }).end(asset.content);
      case 'PATCH /assets/N':
        return json(faults.rename?.shift() ?? 200, showAsset(Object.assign(asset, JSON.parse(body.toString()))));
      case 'DELETE /assets/N':
        release.assets.splice(release.assets.indexOf(asset), 1);
        return response.writeHead(204).end();
      default:
        return json(404, { message: 'Not Found' });
    }
  });

  const attached = () =>
    Object.fromEntries(
      releases[0].assets
        .filter(({ state }) => state === 'uploaded')
        .map(({ name, content }) => [name, content.toString()]),
    );
  return { releases, faults, writes, attached, address };
}
