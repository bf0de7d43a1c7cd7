import { dirname, relative, sep } from 'node:path';

export interface Imported {
  readonly name: string;
  readonly file: string;
}

/** The relative imports of `file`, merged and in the linter's order: the farthest first. */
export function importsOf(
  file: string,
  imported: readonly Imported[],
): { names: string; from: string }[] {
  const namesBySource = new Map<string, Set<string>>();
  for (const { name, file: source } of imported.filter((each) => each.file !== file)) {
    const from = specifier(file, source);
    namesBySource.set(from, (namesBySource.get(from) ?? new Set()).add(name));
  }
  const distance = (from: string): number => from.split('../').length;
  // `role.ts` comes before `role-user.ts`.
  const stem = (from: string): string => from.replace(/\.\w+$/, '');
  return [...namesBySource]
    .sort(
      ([a], [b]) =>
        distance(b) - distance(a) || stem(a).localeCompare(stem(b), 'en', { numeric: true }),
    )
    .map(([from, names]) => ({ from, names: [...names].sort().join(', ') }));
}

export function specifier(file: string, source: string): string {
  const path = relative(dirname(file), source).replaceAll(sep, '/');
  return path.startsWith('../') ? path : `./${path}`;
}
