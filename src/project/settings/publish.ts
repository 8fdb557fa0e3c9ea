const REPOSITORY = /^[\w-]+\/[\w.-]+$/;
// No character that a shell reads, since users paste this URL into one.
const PLAIN_URL = /^https?:\/\/[\w.:[\]-]+(\/[\w.~/%+-]*)?$/;
const LOOPBACK = /^(localhost|127(\.\d+){3}|\[::1])$/;

export function isRepository(publish: string): boolean {
  return REPOSITORY.test(publish);
}

export function whyNotPublishable(value: string): string | undefined {
  if (isRepository(value)) return undefined;
  if (!PLAIN_URL.test(value) || !URL.canParse(value)) {
    return 'must be OWNER/REPO, or the URL of a folder with no login, query or special character.';
  }
  const { protocol, hostname, pathname } = new URL(value);
  const repository = pathname.replace(/^\//, '').replace(/(\.git)?\/?$/, '');
  if (hostname === 'github.com' && isRepository(repository)) return `is a repository's page. Write "${repository}".`;
  if (protocol === 'http:' && !LOOPBACK.test(hostname)) return 'must use https, since users run what it serves.';
  return undefined;
}

/** The folder that holds the newest release. GitHub's needs no API, which allows few anonymous requests. */
export function publishedFolder(publish: string): string {
  return isRepository(publish) ? `https://github.com/${publish}/releases/latest/download` : publish.replace(/\/+$/, '');
}

export function isOnGitHub(folder: string): boolean {
  return folder.startsWith('https://github.com/');
}
