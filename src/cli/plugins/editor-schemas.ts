import { join } from 'node:path';
import type { Project } from '../../application/project.ts';

/** The package's own schemas cannot know which plugins are on, so these stand beside them. */
export async function writeEditorSchemas({ root, plugins }: Project): Promise<void> {
  if (plugins.all.length === 0) return;
  const { writeSchemas } = await import('../json-schemas/write-schemas.ts');
  writeSchemas(join(root, 'node_modules/.neuron'), plugins);
}
