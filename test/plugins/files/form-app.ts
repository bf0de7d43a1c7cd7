import { withController } from '../../helpers/boot-app.ts';
import { TICKETS } from './helpers.ts';

/** A form with a file, a list of files and rows that have files. The header X-Team is its tenant. */
export const FORM_APP = withController(
  `new: { route: /new, controller: TestController@new }
create: { route: /tickets, method: POST, controller: TestController@create, request: TicketForm, form: new, filters: [team] }
photo: { route: "/tickets/{id}/photo", controller: TestController@photo, load: Ticket }`,
  `new() { return this.renderHtml(200, {}, 'new', null); }
  async create(request) {
    const { Ticket } = await import('../models/ticket.js');
    const { photo, documents } = await Ticket.create(request.dto);
    return { photo: photo.name, documents: documents.map(({ name }) => name), rows: request.dto.rows?.map(({ scan }) => scan.name) };
  }
  photo(request) { return this.app.files.send(request, request.provided.ticket.photo); }`,
  {
    ...TICKETS,
    'views/test/new.eta': `<%= it.form('create') %>`,
    'app/filters/team.js': `import { enterTenant } from 'neuron-mvc';
      export default (request) => enterTenant(request.headers['x-team'] ?? 1);`,
    'app/dtos/ticket-form.js': `import { dto, field } from 'neuron-mvc';
      export class TicketForm extends dto({
        title: field.string().length({ min: 3 }),
        photo: field.file({ maxSize: 200 }),
        documents: field.array(field.file({ types: ['text/plain'] })).optional(),
        rows: field.array(field.object({ scan: field.file() })).optional(),
      }) {}`,
  },
);
