import { execFile } from 'node:child_process';
import { readdirSync } from 'node:fs';
import { join } from 'node:path';
import { expect } from 'vitest';
import { projectRoot } from '../../helpers/machine.ts';

/** The models of an application, by their names. */
export async function modelsIn(root: string): Promise<Record<string, any>> {
  const folder = join(root, 'app/models');
  const modules = [];
  for (const file of readdirSync(folder)) modules.push(await import(join(folder, file)));
  return Object.assign({}, ...modules);
}

/** Reads each row with all its relations, and writes its values back. Gives the count of rows. */
export async function readAndSaveAll(models: Record<string, any>, most = 50) {
  let count = 0;
  for (const Model of Object.values(models)) {
    const { columns, primaryKey } = Model[Symbol.for('neuron.model')];
    const names = Object.keys(Model.relations ?? {});
    const rows = await names.reduce((query, name) => query.with(name), Model.query()).get();
    count += rows.length;
    if (primaryKey === false) continue;
    const specs = Object.entries<any>(columns).map(([name, { spec }]) => ({ ...spec, name }));
    const plain = specs.filter(
      (spec) => !spec.primary && !spec.guarded && spec.kind !== 'password',
    );
    for (const row of rows.slice(0, most)) {
      const pick = (wanted: any[]) =>
        Object.fromEntries(wanted.map(({ name }) => [name, row[name]]));
      const values = pick(plain);
      await row.save();
      if (plain.length > 0)
        await Model.where(pick(specs.filter(({ primary }) => primary))).update(values);
      await row.reload();
      expect(pick(plain), Model.name).toEqual(values);
    }
  }
  return count;
}

/** What Biome has against the code, under the settings of a new application. */
export function lint(root: string) {
  const biome = join(projectRoot, 'node_modules/@biomejs/biome/bin/biome');
  const flags = [
    '--indent-style=space',
    '--line-width=100',
    '--javascript-formatter-quote-style=single',
  ];
  return new Promise<string>((resolve) => {
    const args = [biome, 'check', '--error-on-warnings', '--colors=off', ...flags, 'app'];
    execFile(process.execPath, args, { cwd: root }, (error, stdout, stderr) =>
      resolve(error ? stdout + stderr : ''),
    );
  });
}
