import { existsSync, readdirSync } from 'node:fs';
import { join } from 'node:path';
import { Problems } from '../../support/errors/problems.ts';
import { readTextFile } from '../../support/text/text-file.ts';

/** False only if it is certain. It reads text alone, so that `--help` need not load the framework. */
export function mayHavePlugins(configDir: string): boolean {
  const files = readdirSync(configDir).filter((name) => /^(?:neuron|config)\./.test(name));
  const mentionsPlugins = (file: string): boolean =>
    existsSync(file) && /plugins/i.test(new Problems().attempt(() => readTextFile(file)) ?? '');
  return (
    process.env.SYSTEM_PLUGINS !== undefined ||
    [...files, '../.env'].some((name) => mentionsPlugins(join(configDir, name)))
  );
}
