import { execFile } from 'node:child_process';
import { existsSync } from 'node:fs';
import { join, relative } from 'node:path';

type Format = (file: string, source: string) => Promise<string>;

/**
 * The templates are laid out for names of a usual length. Where the application has Biome, that
 * breaks the lines of longer ones, and applies the application's own style.
 */
export function formatter(root: string): Format {
  const biome = join(root, 'node_modules/@biomejs/biome/bin/biome');
  const isConfigured = ['biome.json', 'biome.jsonc'].some((name) => existsSync(join(root, name)));
  const isAvailable = isConfigured && existsSync(biome);

  return async (file, source) => {
    if (!isAvailable || !/\.(?:ts|yaml)$/.test(file)) return source;
    const path = `--stdin-file-path=${relative(root, file)}`;
    const args = [biome, 'check', '--write', '--linter-enabled=false', '--colors=off', path];
    return new Promise((resolve) => {
      // A broken setup of the formatter is no reason to generate nothing.
      const child = execFile(process.execPath, args, { cwd: root }, (error, formatted) =>
        resolve(error || !formatted ? source : formatted),
      );
      child.stdin?.on('error', () => resolve(source)).end(source);
    });
  };
}
