import { existsSync, readFileSync } from 'node:fs';
import { dirname, join, resolve } from 'node:path';
import { CodeFolder, nameOfFile } from '../../application/loading/code-folder.ts';
import { findCodeFolder } from '../../application/loading/locate.ts';
import { Problems } from '../../support/errors/problems.ts';
import { nearestConfigFolder } from '../config-folder.ts';

export interface OwnCommand {
  readonly name: string;
  readonly description: string;
  readonly file: string;
  readonly configDir: string;
}

const DESCRIPTION = /\bcommand\(\s*\{[^{]*?\bdescription:\s*(['"`])((?:\\.|(?!\1).)*)\1/;

/** The files of `app/commands/`. They are read as text, because `--help` must not load them. */
export function findOwnCommands(config: string | undefined): OwnCommand[] {
  const configDir = config === undefined ? nearestConfigFolder() : resolve(config);
  if (!configDir) return [];
  const folder = findCodeFolder([dirname(configDir)], true);
  if (!existsSync(join(folder, 'commands'))) return [];
  return new CodeFolder(folder, new Problems()).files('commands').map((file) => ({
    name: nameOfFile(file).replaceAll('/', ':'),
    description:
      DESCRIPTION.exec(readFileSync(file.path, 'utf8'))?.[2]?.replace(/\\(.)/g, '$1') ?? '',
    file: file.path,
    configDir,
  }));
}
