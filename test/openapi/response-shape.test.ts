import { Ajv2020 } from 'ajv/dist/2020.js';
import { describe, expect, it } from 'vitest';
import { bootApp, closeAndReadLog, withController } from '../helpers/boot-app.ts';
import { projectRoot } from '../helpers/machine.ts';

const DTOS = `import { dto, field } from 'neuron-mvc';
import { z } from '${projectRoot}node_modules/zod/index.js';
class Author extends dto({ name: field.string().length({ max: 2 }), token: field.string().hidden() }) {}
export class Post extends dto({
  id: field.integer(),
  publishedOn: field.date().optional(),
  price: field.currency().default('0.00'),
  key: field.string().sensitive().optional(),
  authors: field.array(field.dto(Author)).optional(),
  author: field.dto(Author).optional(),
}, { output: 'snake_case' }).compute({ link: ({ id }) => '/posts/' + id }) {}
export const Note = z.object({ at: z.iso.datetime() });`;

const MODELS = `import { belongsTo, column, model } from 'neuron-mvc';
export class Row extends model('rows', { id: column.id(), authorId: column.integer() }) {
  static relations = { author: belongsTo(() => Row) };
}`;

function answering(responses: string, result: string, files = {}) {
  const route = `a: { route: /, controller: TestController@a, responses: ${responses} }`;
  const members = `async a() { return ${result}; }`;
  return bootApp(withController(route, members, { 'app/dtos/all.js': DTOS, ...files }), {
    settings: { openapi: { enabled: true }, system: { timezone: 'Asia/Tokyo' } },
  });
}

describe('a response DTO', () => {
  it.each([
    ['page', { page: 1, pageSize: 2, total: 1, pages: 1 }],
    ['cursor', { pageSize: 2, nextCursor: 'abc', previousCursor: null }],
  ])('shapes and documents the rows of a [%s]', async (kind, envelope) => {
    const page = { ...envelope, secret: 1, collection: [{ id: 1, secret: 1 }] };
    const app = await answering(`{ 200: 'Post[${kind}]' }`, `this.app.registry.get('page')`);
    app.registry.set('page', page);
    const sent = (await app.inject('/')).json();
    expect(sent).toEqual({ ...envelope, collection: [{ id: 1, price: '0.00', link: '/posts/1' }] });
    const { components, paths } = (await app.inject('/openapi.json')).json();
    const { schema } = paths['/'].get.responses[200].content['application/json'];
    const fits = new Ajv2020({ strict: false, validateFormats: false }).compile({
      components,
      ...schema,
    });
    expect([fits(sent), fits(sent.collection), fits({ ...sent, collection: [{}] })]).toEqual([
      true,
      false,
      false,
    ]);
    app.registry.set('page', page.collection);
    expect((await app.inject('/')).statusCode).toBe(500);
  });

  it('sends its own fields and no others, as the document describes them', async () => {
    const app = await answering(
      '{ 200: Post }',
      `{ id: 7n, published_on: new Date('2025-01-31T20:00Z'), key: 'k', secret: 1,
         authors: [{ name: 'Longer than allowed', token: 't', password: 'p' }], author: null }`,
    );
    const sent = (await app.inject('/')).json();
    expect(sent).toEqual({
      id: 7,
      published_on: '2025-02-01',
      price: '0.00',
      key: '***',
      authors: [{ name: 'Longer than allowed' }],
      author: null,
      link: '/posts/7',
    });
    const { components } = (await app.inject('/openapi.json')).json();
    const schema = { components, $ref: '#/components/schemas/Post' };
    const ajv = new Ajv2020({ strict: false, validateFormats: false });
    expect(ajv.validate(schema, { ...sent, authors: [{ name: 'Al' }] })).toBe(true);
    expect(ajv.validate(schema, { ...sent, id: '7' })).toBe(false);
  });

  it('reads a model, whose unloaded relation is left out', async () => {
    const row =
      "Object.assign(new (await import('../models/row.js')).Row(), { id: 1, authorId: 2 })";
    const app = await answering("{ 200: 'Post[]' }", `[${row}]`, { 'app/models/row.js': MODELS });
    expect((await app.inject('/')).json()).toEqual([{ id: 1, price: '0.00', link: '/posts/1' }]);
  });

  it('applies to its own status only', async () => {
    const app = await answering('{ 200: Post }', 'this.renderJson(202, { queued: true })');
    expect((await app.inject('/')).json()).toEqual({ queued: true });
  });

  it('may be a Zod schema', async () => {
    const app = await answering('{ 200: Note }', '{ at: new Date(0), secret: 1 }');
    expect((await app.inject('/')).json()).toEqual({ at: '1970-01-01T00:00:00.000Z' });
  });

  it.each([
    ['Post', '{ secret: 1 }', '"id" is missing'],
    ['Post', '{ id: 1, authors: [{ name: { secret: 1 } }] }', '"authors.0.name" is no string'],
    ['Post', '[{ id: 1 }]', 'write the DTO as name[]'],
    ['Post[]', '{ id: 1 }', 'it is no list'],
    ['Note', '{ secret: 1 }', '"at": Invalid input'],
  ])('%s makes %s a server error', async (name, result, cause) => {
    const app = await answering(`{ 200: '${name}' }`, result);
    const { statusCode, body } = await app.inject('/');
    expect([statusCode, body.includes('secret')]).toEqual([500, false]);
    const [line] = (await closeAndReadLog(app)).filter(({ err }) => err);
    expect(line.err.message).toContain('The 200 response of route "a"');
    expect(line.err.message).toContain(cause);
  });
});
