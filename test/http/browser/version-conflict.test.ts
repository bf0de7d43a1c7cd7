import { expect, it } from 'vitest';
import { bootApp, withController } from '../../helpers/boot-app.ts';
import { visitor } from '../../helpers/visitor.ts';

const FILES = withController(
  `edit: { route: /edit, controller: TestController@edit }
update: { route: /note, method: POST, controller: TestController@update, request: Edit, form: edit }`,
  `async edit() {
    const { Note } = await import('../models/note.js');
    return this.renderHtml(200, { note: await Note.findOrFail(1) }, 'edit', null);
  }
  async update({ dto }) {
    const { Note } = await import('../models/note.js');
    return (await Note.findOrFail(1)).update(dto);
  }`,
  {
    'app/models/note.js': `import { column, model } from 'neuron-mvc';
      export class Note extends model('notes', { id: column.id(), title: column.string(), version: column.version() }) {}`,
    'app/dtos/edit.js': `import { dto, field } from 'neuron-mvc';
      export class Edit extends dto({ title: field.string(), version: field.integer().widget('hidden') }) {}`,
    'views/test/edit.eta': "<%= it.form('update', { values: it.note }) %>",
  },
);

it('shows a stale form again with a message, and takes it at the second try', async () => {
  const app = await bootApp(FILES, { settings: { database: { url: 'sqlite::memory:' } } });
  const { kysely } = app.database!;
  await kysely.schema
    .createTable('notes')
    .addColumn('id', 'integer')
    .addColumn('title', 'text')
    .addColumn('version', 'integer')
    .execute();
  await kysely.insertInto('notes').values({ id: 1, title: 'Theirs', version: 2 }).execute();
  const { post } = visitor(app);

  const asJson = await post('/note', { title: 'Mine', version: 1 }, { accept: 'application/json' });
  expect([asJson.statusCode, asJson.json().code]).toEqual([409, 'E_VERSION_CONFLICT']);
  const { statusCode, body } = await post('/note', { title: 'Mine', version: 1 });
  expect(statusCode).toBe(409);
  expect(body).toContain('Someone else has changed this Note');
  expect(body).toContain('value="Mine"');
  expect(body).toMatch(/name="version"[^>]* value="2"/);
  expect((await post('/note', { title: 'Mine', version: 2 })).statusCode).toBe(200);
});
