import { join } from 'node:path';
import { importPlugin } from '../../../application/plugins/import-plugin.ts';
import type { Project } from '../../../application/project.ts';
import { variableName } from '../../../config/variable-name.ts';
import type { Plan } from './plan.ts';

/** Adds to `.env` what a plugin that is being turned on would demand of `npm start`. */
export async function planLocalSettings(plan: Plan, project: Project, name: string): Promise<void> {
  const { settings, configDir } = project;
  // One that cannot be loaded yet, as before it is installed, is for boot to report.
  const loaded = await importPlugin(name, project).catch(() => undefined);
  const missing = Object.entries(loaded?.plugin.localSettings?.(settings) ?? {}).flatMap(
    ([section, values]) =>
      Object.entries(values)
        .filter(([key]) => !settings.has(section, key))
        .map(([key, value]) => ({ variable: variableName(section, key), value })),
  );
  if (missing.length === 0) return;
  const lines = missing.map(({ variable, value }) => `${variable}=${value}\n`).join('');
  const added = `# For ${name} on this machine only. These win over the files in config/.\n${lines}`;
  plan.edit(join(configDir, '..', '.env'), (text) =>
    text ? `${text.trimEnd()}\n\n${added}` : added,
  );
  const variables = missing.map(({ variable }) => variable).join(' and ');
  plan.notes.push(`A real server needs ${variables}. The values in .env are for this machine.`);
}
