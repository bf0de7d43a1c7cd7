import { symlinkSync } from 'node:fs';
import { join } from 'node:path';
import { pathToFileURL } from 'node:url';
import { clientTypes } from 'openapi-client-generator';
import createClient from 'openapi-fetch';
import { compile } from './compile-app.ts';
import { projectRoot } from './machine.ts';
import { tempFolder } from './temp-folder.ts';

/**
 * Generates a client from a document with openapi-typescript, compiles `calls` against it, and
 * runs them against `baseUrl`. `calls` is the body of an async function that has `client`.
 * Throws what tsc printed, or else gives what the calls return.
 */
export async function callWithGeneratedClient(document: unknown, baseUrl: string, calls: string) {
  const folder = tempFolder({
    'package.json': '{ "type": "module" }',
    'api.ts': await clientTypes(document),
    'calls.ts': `import type { Client } from 'openapi-fetch';
import type { paths } from './api.ts';
export default async (client: Client<paths>) => {\n${calls}\n};`,
  });
  symlinkSync(join(projectRoot, 'node_modules'), join(folder, 'node_modules'), 'junction');
  const errors = await compile(folder);
  if (errors) throw new Error(errors);
  const { default: run } = await import(pathToFileURL(join(folder, 'calls.ts')).href);
  return run(createClient({ baseUrl }));
}
