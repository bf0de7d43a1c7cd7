// Part of the build: writes the schemas to the package's schemas/, or to the folder that is named.
import { mkdirSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { ownPackage } from '../own-package.ts';
import { dtoSchema, requestSchema } from './dto-schemas.ts';
import { routesSchema } from './routes-schema.ts';
import { settingsSchema } from './settings-schema.ts';

// The latest draft that editors support in full.
const $schema = 'http://json-schema.org/draft-07/schema#';

const SCHEMAS = {
  neuron: { title: 'Settings', ...settingsSchema() },
  routes: { title: 'Routes', ...routesSchema() },
  request: { title: 'Request', ...requestSchema() },
  dto: { title: 'DTO', ...dtoSchema() },
};

const folder = process.argv[2] ?? join(ownPackage().folder, 'schemas');
mkdirSync(folder, { recursive: true });
for (const [name, schema] of Object.entries(SCHEMAS)) {
  const text = JSON.stringify({ $schema, ...schema }, null, 2);
  writeFileSync(join(folder, `${name}.json`), `${text}\n`);
}
