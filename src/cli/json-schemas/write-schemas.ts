import { mkdirSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import type { PluginSet } from '../../application/plugins/plugin-set.ts';
import { dtoSchema, requestSchema } from './dto-schemas.ts';
import { routesSchema } from './routes-schema.ts';
import { settingsSchema } from './settings-schema.ts';

// The latest draft that editors support in full.
const $schema = 'http://json-schema.org/draft-07/schema#';

export function writeSchemas(folder: string, plugins?: PluginSet): void {
  const schemas = {
    neuron: { title: 'Settings', ...settingsSchema(plugins?.sections) },
    routes: { title: 'Routes', ...routesSchema(plugins?.routeKeys) },
    request: { title: 'Request', ...requestSchema() },
    dto: { title: 'DTO', ...dtoSchema() },
  };
  mkdirSync(folder, { recursive: true });
  for (const [name, schema] of Object.entries(schemas)) {
    const text = JSON.stringify({ $schema, ...schema }, null, 2);
    writeFileSync(join(folder, `${name}.json`), `${text}\n`);
  }
}
