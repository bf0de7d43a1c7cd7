import { existsSync, readdirSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { bootForTest, type TestClient } from 'neuron-mvc/testing';
import { SaxesParser } from 'saxes';
import { projectRoot } from './machine.ts';
import { tempFolder } from './temp-folder.ts';

export const PASSWORD = 'a long password';

export const COVERS = '_neuron/attachments/posts/cover_file';

/** One pixel each. */
export const PNG = Buffer.from(
  'iVBORw0KGgoAAAANSUhEUgAAAAEAAAABCAYAAAAfFcSJAAAADUlEQVR42mNk+M9QDwADhgGAWjR9awAAAABJRU5ErkJggg==',
  'base64',
);
export const GIF = Buffer.from(
  'R0lGODlhAQABAIAAAAAAAP///yH5BAEAAAAALAAAAAABAAEAAAIBRAA7',
  'base64',
);

/** The demo's sources in this process, with an empty database and a folder of covers of their own. */
export async function bootDemo(settings: Record<string, Record<string, unknown>> = {}) {
  const folder = tempFolder();
  const demo = await bootForTest({
    config: join(projectRoot, 'config'),
    settings: { files: { url: `file:${folder}` }, ...settings },
  });

  /** A visitor who has signed up, and has seen the welcome. */
  async function member(name: string) {
    const client = demo.newClient();
    const form = { name, email: `${name}@example.com`, password: PASSWORD };
    await (await client.post('/sign-up', { form })).follow();
    return client;
  }

  /** A program that holds a token of a new account. */
  async function program(name: string) {
    const client = demo.newClient();
    const json = { name, email: `${name}@example.com`, password: PASSWORD };
    await client.post('/api/users', { json });
    const { token } = (await client.post('/api/tokens', { json })).json<{ token: string }>();
    Object.assign(client.headers, { authorization: `Bearer ${token}`, accept: 'application/json' });
    return client;
  }
  /** The contents of the stored covers. */
  function covers() {
    const place = join(folder, COVERS);
    const names = existsSync(place) ? readdirSync(place) : [];
    return names.map((name) => readFileSync(join(place, name)));
  }
  return { ...demo, member, program, covers };
}

/** Gives the path of the new post. */
export async function publish(author: TestClient, fields = {}) {
  const response = await author.post('/posts', {
    form: { title: 'First title', body: 'First body', ...fields },
  });
  if (response.status !== 303) throw new Error(`${response.status}: ${response.text}`);
  return String(response.headers.location);
}

/** What a strict parser finds: the text of each element, and each attribute, by their paths. */
export function readXml(source: string) {
  const found: Record<string, string[]> = {};
  const path: string[] = [];
  const add = (key: string, value: string) => {
    found[key] = [...(found[key] ?? []), value];
  };
  const parser = new SaxesParser();
  parser.on('opentag', ({ name, attributes }) => {
    path.push(name);
    for (const [key, value] of Object.entries(attributes)) add(`${path.join('/')}@${key}`, value);
  });
  parser.on('text', (text) => add(path.join('/'), text));
  parser.on('closetag', () => void path.pop());
  parser.write(source).close();
  return found;
}
