import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { transaction, withTenant } from 'neuron-mvc';
import { expect, it, onTestFinished } from 'vitest';
import { bootApp } from '../../helpers/boot-app.ts';
import { createDatabase, describeEachDatabase } from '../../helpers/databases.ts';
import { PNG } from '../../helpers/demo.ts';
import { projectRoot } from '../../helpers/machine.ts';
import { contentOf, file, onDisk, TICKETS } from './helpers.ts';

const SEED = `import { Note } from '../models/ticket.js';
  export default () => Note.create({ scan: new Blob(['seeded']) });`;

describeEachDatabase('attachments', (dialect) => {
  /** With the contents of all the files in the store. */
  async function start() {
    const { url, drop } = await createDatabase(dialect);
    onTestFinished(drop);
    const files = { ...TICKETS, 'app/seeds/note.js': SEED };
    const app = await bootApp(files, { settings: { database: { url } } });
    await app.migrate();
    const models = await import(join(app.basePath, 'app/models/ticket.js'));
    const read = (path: string) => readFileSync(join(app.basePath, 'storage/files', path), 'utf8');
    return { app, ...models, stored: () => onDisk(app.basePath).map(read).sort() };
  }

  it('stores files with name, type and size, and removes those that are replaced or deleted', async () => {
    const { app, Ticket, Note, stored } = await start();
    const photo = new File([PNG], 'фото\0.html', { type: 'text/html' });
    const { id } = await Ticket.create({ title: 'a', photo, documents: [file('d1'), file('d2')] });
    const ticket = await Ticket.findOrFail(id);
    expect(JSON.parse(JSON.stringify(ticket)).photo).toEqual({
      id: expect.any(String),
      name: 'фото.html',
      type: 'image/png',
      size: PNG.length,
    });
    expect(ticket.changedColumns()).toEqual([]);

    await ticket.update({ photo: file('p2'), documents: [ticket.documents[1], file('d3')] });
    expect(stored()).toEqual(['d2', 'd3', 'p2']);
    expect(await contentOf(app, ticket.documents[1])).toBe('d3');
    await ticket.update({ title: 'b' });
    ticket.documents.shift();
    await ticket.save();
    expect(stored()).toEqual(['d3', 'p2']);

    const [copy, bare] = await Ticket.createMany([
      { title: 'c', photo: ticket.photo },
      { title: 'd' },
    ]);
    expect([bare.photo, bare.documents]).toEqual([null, []]);
    const note = await Note.create({ ticketId: id, scan: file('n') });
    await note.delete();
    expect(stored()).toEqual(['d3', 'n', 'p2', 'p2']);
    await ticket.destroy();
    expect(stored()).toEqual(['p2']);
    await copy.update({ photo: null });
    expect(stored()).toEqual([]);
    await app.seed();
    expect(stored()).toEqual(['seeded']);
  });

  it('follows the transaction', async () => {
    const { app, Ticket, stored } = await start();
    const ticket = await Ticket.create({ title: 'a', photo: file('old') });
    const undone = (work: () => unknown) =>
      expect(
        transaction(async () => {
          await work();
          throw new Error('Undo.');
        }),
      ).rejects.toThrow('Undo.');

    await undone(async () => {
      await transaction(() => ticket.update({ photo: file('new') }));
      expect(stored()).toEqual(['new', 'old']);
    });
    await undone(() => Ticket.destroy(ticket.id));
    await expect(Ticket.create({ title: 'a', photo: file('clash') })).rejects.toMatchObject({
      name: 'UniqueViolation',
    });
    await expect(Ticket.create({ title: 'b', documents: [file('first'), 'text'] })).rejects.toThrow(
      'Ticket.documents must be a file.',
    );
    expect(stored()).toEqual(['old']);

    // The record still holds what it was given, so it can be saved again.
    await transaction(async () => {
      await ticket.save();
      await undone(() => Ticket.create({ title: 'b', photo: file('inner') }));
      expect(stored()).toEqual(['new', 'old']);
    });
    expect(stored()).toEqual(['new']);
    expect(await contentOf(app, (await ticket.reload()).photo)).toBe('new');
  });

  it('leaves exactly the files that rows name when edits meet', async () => {
    const { app, Ticket, stored } = await start();
    const { id } = await Ticket.create({ title: 'a', photo: file('p'), documents: [file('d')] });
    const copies = await Promise.all([1, 2, 3, 4].map(() => Ticket.findOrFail(id)));
    await Promise.all(copies.map((copy, index) => copy.update({ photo: file(`p${index}`) })));
    const winner = await contentOf(app, (await Ticket.findOrFail(id)).photo);
    expect(stored()).toEqual(['d', winner]);

    const [first, stale, other] = copies;
    await first.update({ documents: [] });
    await expect(stale.update({ documents: [...stale.documents, file('e')] })).rejects.toThrow(
      'changed by someone else',
    );
    expect(stored()).toEqual([winner]);
    await other.delete();
    expect(stored()).toEqual([]);
  });

  it('takes no file from plain data, a query or another tenant', async () => {
    const { Ticket, Note, Logo, stored } = await start();
    const { photo } = await Ticket.create({ title: 'a', photo: file('p') });
    const forged = { v: 1, ...photo, path: photo.path };
    await expect(Ticket.create({ title: 'b', photo: forged })).rejects.toThrow('must be a file');
    await expect(Ticket.where('id', 1).update({ photo })).rejects.toThrow(
      'only by saving a record',
    );
    await expect(Note.create({})).rejects.toThrow('Note.scan is required.');

    const logo = await withTenant(1, () => Logo.create({ image: file('ours') }));
    for (const work of [() => logo.update({ image: file('theirs') }), () => logo.delete()])
      await expect(withTenant(2, work)).rejects.toMatchObject({ status: 404 });
    expect(stored()).toEqual(['ours', 'p']);
  });

  it('opens format 1', async () => {
    const { app, Ticket } = await start();
    const photo = readFileSync(
      join(projectRoot, 'test/fixtures/formats/attachment-v1.json'),
      'utf8',
    );
    const row = { title: 'a', photo, documents: `[${photo}]` };
    await app.database.kysely.insertInto('tickets').values(row).execute();
    const { photo: one, documents } = await Ticket.firstOrFail();
    for (const each of [one, documents[0]]) {
      expect(each).toMatchObject({ name: 'Übersicht.txt', type: 'text/plain', size: 5 });
      expect(each.path).toBe(`_neuron/attachments/tickets/photo/${each.id}`);
    }
  });
});
