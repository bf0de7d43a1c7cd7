import { describe, expect, it } from 'vitest';
import { bootApp, bootError, withController } from '../../helpers/boot-app.ts';
import { visitor } from '../../helpers/visitor.ts';

const ROUTES = `
edit: { route: '/notes/{id}/edit', controller: TestController@edit, filters: [owner, rate_limit] }
update: { route: '/notes/{id}', method: PUT, controller: TestController@update, request: Note, form: edit, filter: stamp }
show: { route: '/notes/{id}', controller: TestController@show, request: Paging, cache: 60 }
reply: { route: '/notes/{note}/replies/{id}', method: POST, controller: TestController@update, request: Note, form: show }
loose: { route: /loose, method: POST, controller: TestController@update, request: Note, form: OtherController@page }
manual: { route: /manual, method: POST, controller: TestController@manual, request: Note, throw_on_error: false }
search: { route: /search, controller: TestController@search, request: Note, form: search }`;

const FILES = withController(
  ROUTES,
  `edit({ params, provided, method }) {
    return this.renderHtml(200, { id: params.id, secret: provided.secret, method }, 'edit', null);
  }
  show({ params, dto }) { return this.renderHtml(200, { id: params.id, page: dto.page }, 'show', null); }
  manual() { return this.renderHtml(400, { route: 'manual' }, '/plain', null); }
  search() { return this.renderHtml(200, { route: 'search' }, '/plain', null); }
  update({ dto }) {
    const error = {
      taken: new neuron.FieldError('title', 'This <title> is taken.'),
      whole: new neuron.FieldError('', 'Not today.'),
      twice: new neuron.UniqueViolation('Note', ['ownerId', 'title']),
      slug: new neuron.UniqueViolation('Note', ['slug']),
      long: new neuron.InvalidValue('Too long for its column.', 'title'),
      model: new neuron.InvalidValue('Note.title is required.', 'title'),
      reason: new neuron.InvalidValue('Bad.', 'title', { reason: 'is too loud.' }),
      gone: new neuron.Gone(),
    }[dto.title];
    if (error) throw error;
    return 'saved';
  }`,
  {
    'app/controllers/other-controller.js': `import { Base } from 'neuron-mvc';
      export class OtherController extends Base { page() { return this.renderHtml(200, {}, 'page', null); } }`,
    'app/dtos/note.js': `import { dto, field } from 'neuron-mvc';
      export class Note extends dto({
        title: field.string().length({ min: 3 }),
        text: field.string().widget('textarea').optional(),
        password: field.string().optional(),
      }) {}
      export class Paging extends dto({ page: field.integer().default(1) }) {}`,
    'app/filters/owner.js': `import { Forbidden, redirect } from 'neuron-mvc';
      export default ({ params, path, url }) => {
        if (path === '/notes/2/edit') throw new Forbidden();
        return params.id === '3' ? redirect('/sign-in?to=' + url) : { secret: 'draft ' + params.id };
      };`,
    'app/filters/stamp.js': `export default {
      after: (request, response) => response.header('x-seen', request.method + ' ' + request.routeName),
    };`,
    'views/test/edit.eta': `<%= it.method %> <%= it.secret %>
      <%= it.form('update', { params: { id: it.id }, values: { title: 'Stored', text: 'Stored text' } }) %>`,
    'views/test/show.eta': `note <%= it.id %> page <%= it.page %>
      <% for (const id of [8, 9]) { %><%= it.form('reply', { params: { note: it.id, id } }) %><% } %>
      <%= it.pagination({ page: 1, pages: 2 }) %>`,
    'views/other/page.eta': "Other <%= it.form('loose') %>",
    'views/plain.eta': '<%= it.form(it.route) %>',
  },
);

async function open() {
  const cache = { enabled: true, storage: 'memory', html: true };
  const rate_limit = { enabled: true, storage: 'memory', requests: 2 };
  const client = visitor(await bootApp(FILES, { settings: { cache, rate_limit } }));
  const update = (fields: object, id = 1, headers = {}) =>
    client.post(`/notes/${id}`, { _method: 'PUT', ...fields }, headers);
  return { ...client, update };
}

describe('an invalid form', () => {
  it('comes back with 422, its messages, and all that was typed but the password', async () => {
    const { update, text } = await open();
    const long = `\n</textarea><script>${'é'.repeat(50_000)}`;
    const { statusCode, body, headers } = await update({
      title: '">',
      text: long,
      password: 'hunter2',
    });
    expect(statusCode).toBe(422);
    expect(body).toContain('GET draft 1');
    expect(body).toContain(
      'value="&quot;&gt;" aria-invalid="true" aria-describedby="update-1-title-error" autofocus>' +
        '<p class="field-error" id="update-1-title-error">Title must be at least 3 characters.</p>',
    );
    expect(body).toContain(`>\n\n&lt;/textarea&gt;&lt;script&gt;${'é'.repeat(50_000)}</textarea>`);
    expect(body).not.toMatch(/hunter2|Stored/);
    expect(headers['x-seen']).toBe('PUT update');
    expect(headers['set-cookie']).toBeUndefined();
    expect(await text('/notes/1/edit')).toMatch(/value="Stored">/);
  });

  it('is problem details for a program', async () => {
    const { update } = await open();
    const json = async (title: string) =>
      (await update({ title }, 1, { accept: 'application/json' })).json();
    expect((await json('a')).errors).toEqual({ title: ['Title must be at least 3 characters.'] });
    expect((await json('taken')).errors).toEqual({ title: ['This <title> is taken.'] });
    expect((await json('twice')).status).toBe(409);
  });

  it.each([
    ['taken', 'id="update-1-title-error">This &lt;title&gt; is taken.<'],
    ['twice', 'id="update-1-title-error">Title is already taken.<'],
    ['long', 'id="update-1-title-error">Too long for its column.<'],
    ['model', 'id="update-1-title-error">Title is required.<'],
    ['reason', 'id="update-1-title-error">Title is too loud.<'],
    ['whole', 'role="alert"><p>Not today.</p>'],
    ['slug', 'role="alert"><p>Another Note has this slug already.</p>'],
  ])('shows the error %s of the action', async (title, expected) => {
    const { statusCode, body } = await (await open()).update({ title });
    expect(statusCode).toBe(422);
    expect(body).toContain(expected);
    expect(body).toContain(`value="${title}"`);
  });

  it('leaves other outcomes alone', async () => {
    const { update } = await open();
    expect((await update({ title: 'gone' })).statusCode).toBe(410);
    expect((await update({ title: 'fine' })).body).toBe('saved');
  });

  it('passes the filters of the page that shows it, but for its rate limit', async () => {
    const { update, get } = await open();
    expect((await update({}, 2)).statusCode).toBe(403);
    expect((await update({}, 3)).headers.location).toBe('/sign-in?to=/notes/3/edit');
    expect((await update({})).statusCode).toBe(422);
    const statuses = [];
    for (let visit = 0; visit < 3; visit++) statuses.push((await get('/notes/1/edit')).statusCode);
    expect(statuses).toEqual([200, 200, 429]);
  });

  it("gives that page its own parameters and guard, and marks only the row's form", async () => {
    const { post, get } = await open();
    for (let visit = 0; visit < 3; visit++) await get('/notes/5');
    const { body } = await post('/notes/5/replies/9', { title: 'x', page: 'no number' });
    expect(body).toContain('note 5 page 1');
    expect(body.match(/id="[\w-]+-error"/g)).toEqual(['id="reply-5-9-title-error"']);
    expect(body).toContain('href="/notes/5?page=2"');
    const later = await get('/notes/5');
    expect(later.headers['x-cache']).toBe('HIT');
    expect(later.body).not.toContain('error');
  });

  it('can be shown by an action with no route, by its own action, or as a search', async () => {
    const { post, get, text } = await open();
    const marked = 'value="x" aria-invalid="true"';
    expect((await post('/loose', { title: 'x' })).body).toMatch(
      new RegExp(`^Other .*${marked}`, 's'),
    );
    expect((await post('/manual', { title: 'x' })).body).toContain(marked);
    expect(await get('/search?title=x')).toMatchObject({
      statusCode: 422,
      body: expect.stringContaining(marked),
    });
    expect(await text('/search?title=cats')).toMatch(/method="get".*value="cats">/s);
  });

  it('survives input of the wrong shape', async () => {
    const { body, statusCode } = await (await open()).update({ 'title[a][]': 'x', 'text[]': 'y' });
    expect(statusCode).toBe(422);
    expect(body).toContain('Title must be text.');
    expect(body).not.toContain('[object');
  });
});

it.each([
  ['form: edti', 'TestController has no action "edti". Did you mean "edit"?'],
  ['form: edit', 'its form is shown by route "edit", which needs the parameter "id"'],
])('reports %s at boot', async (key, expected) => {
  const routes = `edit: { route: '/notes/{id}/edit', controller: TestController@edit }
save: { route: /save, method: POST, controller: TestController@save, ${key} }`;
  const message = await bootError(withController(routes, 'edit() {} save() {}'));
  expect(message).toContain(expected);
  expect(message).toContain('routes.yaml:3:');
});
