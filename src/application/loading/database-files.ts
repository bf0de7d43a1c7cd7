import { join } from 'node:path';
import type { FolderOptions } from '../../orm/migrations/files.ts';
import type { ProvidedOptions } from '../../orm/migrations/provided.ts';
import type { Project } from '../project.ts';
import { importModule } from './import-module.ts';

export function migrationsOf({ code, plugins }: Project): FolderOptions & ProvidedOptions {
  return { folder: join(code.path, 'migrations'), importModule, provided: plugins.migrations };
}

export function seedsOf({ code }: Project): FolderOptions {
  return { folder: join(code.path, 'seeds'), importModule };
}
