import { existsSync, readdirSync } from 'node:fs';
import { join, relative } from 'node:path';
import { text } from 'node:stream/consumers';
import type { Application } from 'neuron-mvc';
import type { Attachment } from 'neuron-mvc/files';
import { bootApp } from '../../helpers/boot-app.ts';
import type { Files } from '../../helpers/temp-folder.ts';

export const ON = { 'config/neuron.yaml': 'system: { plugins: [files] }' };

/** An application that sends the file of any key from `/file?key=`. */
export const SENDING = {
  ...ON,
  'app/initializers/send.js': `export default class {
    run(app) {
      app.route({ route: '/file' }, (request) =>
        app.files.send(request, request.query.key, { download: request.query.as }));
    }
  }`,
};

export const TICKETS = {
  ...ON,
  'app/models/ticket.js': `
    import { column, hasMany, model, softDeletes } from 'neuron-mvc';
    import { attachment } from 'neuron-mvc/files';
    export class Note extends model('notes', {
      id: column.id(), ticketId: column.integer().nullable(), scan: attachment(), ...softDeletes(),
    }) {}
    export class Ticket extends model('tickets', {
      id: column.id(), title: column.string().unique(),
      photo: attachment().nullable(), documents: attachment({ many: true }),
    }) {
      static relations = { notes: hasMany(() => Note, { dependent: 'destroy' }) };
    }
    export class Logo extends model('logos', {
      id: column.id(), teamId: column.integer(), image: attachment(),
    }, { tenant: 'teamId' }) {}`,
  'app/migrations/1-create.js': `
    import { column, softDeletes } from 'neuron-mvc';
    import { attachment } from 'neuron-mvc/files';
    export async function up(schema) {
      const id = column.id();
      await schema.createTable('tickets', {
        id, title: column.string().unique(), photo: column.json().nullable(), documents: attachment({ many: true }),
      });
      await schema.createTable('notes', { id, ticketId: column.integer().nullable(), scan: column.json(), ...softDeletes() });
      await schema.createTable('logos', { id, teamId: column.integer(), image: column.json() });
    }
    export function down() {}`,
};

export const file = (content: string, name = `${content}.txt`) => new File([content], name);

export function bootFiles(files: Record<string, unknown> = {}, app: Files = SENDING) {
  return bootApp(app, { settings: { files } });
}

export async function contentOf(app: Application, stored: string | Attachment) {
  return text(await app.files.get(stored));
}

/** The paths of all the files in an application's default folder. */
export function onDisk(basePath: string) {
  const root = join(basePath, 'storage/files');
  if (!existsSync(root)) return [];
  return readdirSync(root, { recursive: true, withFileTypes: true })
    .filter((entry) => entry.isFile())
    .map((entry) => relative(root, join(entry.parentPath, entry.name)))
    .sort();
}
