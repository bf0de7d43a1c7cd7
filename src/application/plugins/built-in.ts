/** The one place where the core names a plugin. Each lies in `src/plugins/<name>/`. */
export const BUILT_IN_PLUGINS: readonly string[] = [
  'files',
  'jobs',
  'live',
  'mail',
  'policies',
  'translations',
];
