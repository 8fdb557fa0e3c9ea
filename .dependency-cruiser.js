// The layers of src/, top first, as docs/architecture.md lists them. Imports only go down.
const LAYERS = [
  'cli/|action/',
  'init/|release/',
  'github/',
  'smoke/',
  'pack/pack\\.ts',
  'pack/(imports|standalone)/',
  'pack/survey/',
  'pack/(companions|lock)/',
  'pack/dependencies/',
  'pack/(contents|wheel)/',
  'pack/pyz/',
  'pack/select/',
  'project/[^/]+\\.ts',
  'project/pyinstaller/',
  'project/(code|declared)/',
  'project/settings/',
  'python-tools/',
  'formats/',
  'system/',
];

export default {
  forbidden: [
    { name: 'no-circle-of-files', severity: 'error', from: {}, to: { circular: true } },
    {
      name: 'no-circle-of-folders',
      severity: 'error',
      scope: 'folder',
      from: { path: '^src/' },
      to: { path: '^src/', circular: true },
    },
    { name: 'not-in-a-layer', severity: 'error', from: {}, to: { pathNot: `^src/(${LAYERS.join('|')})` } },
    ...LAYERS.slice(1).map((layer, index) => ({
      name: 'imports-go-down',
      severity: 'error',
      from: { path: `^src/(${layer})` },
      to: { path: `^src/(${LAYERS.slice(0, index + 1).join('|')})` },
    })),
  ],
  options: { includeOnly: '^src/', tsPreCompilationDeps: true },
};
