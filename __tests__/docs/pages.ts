// The pages, and the workflows and configurations that they show.
import path from 'node:path';
import { parse, stringify } from 'yaml';
import { list, read, ROOT } from '../support/files.js';

export const PAGES = [
  'README.md',
  'CONTRIBUTING.md',
  'SECURITY.md',
  ...list(path.join(ROOT, 'docs'))
    .filter((name) => name.endsWith('.md'))
    .map((name) => `docs/${name}`),
];

const snippets = PAGES.flatMap((page) =>
  [...read(ROOT, page).matchAll(/^```(yaml|toml)\n([^]*?)^```/gm)].map(([, language, text], index) => ({
    title: `${page} #${index + 1}`,
    language,
    text,
  })),
);

const withJobs = snippets.filter(({ text }) => /^jobs:/m.test(text));

// A snippet with nothing but jobs replaces those jobs of the last whole workflow before it.
export const workflows = withJobs.map((snippet, index) => {
  if (!snippet.text.startsWith('jobs:')) return snippet;
  const whole = parse(withJobs.slice(0, index).findLast(({ text }) => !text.startsWith('jobs:'))?.text ?? '');
  return {
    ...snippet,
    text: stringify({ ...whole, jobs: { ...whole.jobs, ...parse(snippet.text).jobs } }, { lineWidth: 0 }),
  };
});

export const configurations = snippets.filter(
  (snippet) => !withJobs.includes(snippet) && (snippet.language === 'yaml' || snippet.text.includes('[tool.pyempaq')),
);
