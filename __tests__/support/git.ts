import { output } from './processes.js';

const SETTINGS = ['user.name=t', 'user.email=t@example.com', 'protocol.file.allow=always'];

export function git(cwd: string, ...args: string[]): Promise<string> {
  return output(['git', ...SETTINGS.flatMap((setting) => ['-c', setting]), ...args], { cwd });
}

/** Makes the folder a repository if it is none, and commits all that git does not ignore. */
export async function committed(cwd: string): Promise<string> {
  for (const args of [['init'], ['add', '.'], ['commit', '--allow-empty', '-m', 't']]) await git(cwd, ...args);
  return cwd;
}
