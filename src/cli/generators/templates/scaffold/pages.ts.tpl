[% const Model = name.pascal; %]
[% const route = (action) => `Request<'${name.routeStem}_${action}'>`; %]
[% const relations = fields.filter(({ other }) => other).map((field) => `'${field.name.camel}'`); %]
[% const loaded = relations.length > 0 ? `${Model}.with(${relations.join(', ')})` : Model; %]
[% const selects = inputs.filter(({ other }) => other); %]
[% const find = owner ? `findOwn${Model}(request)` : `${Model}.findOrFail(request.params.id)`; %]
import { Base, [%= owner ? 'Forbidden, ' : '' %]HttpResponseStatus, type Request } from 'neuron-mvc';
[% for (const { names, from } of imports) { %]
import { [%= names %] } from '[%= from %]';
[% } %]

const PAGE_SIZE = 20;

export class [%= Model %]Controller extends Base {
  async index(request: [%= route('index') %]) {
    const newestFirst = [%= loaded %].orderBy('id', 'desc');
    const [%= many %] = await newestFirst.paginate(request.dto.page, PAGE_SIZE);
    return this.renderHtml(HttpResponseStatus.OK, { [%= many %] }, 'index');
  }

  async show(request: [%= route('show') %]) {
    const [%= one %] = await [%= loaded %].findOrFail(request.params.id);
    return this.renderHtml(HttpResponseStatus.OK, { [%= one %] }, 'show');
  }

  [% if (selects.length > 0) { %]
  async new() {
    const choices = await loadChoices();
    return this.renderHtml(HttpResponseStatus.OK, { choices }, 'new');
  }
  [% } else { %]
  new() {
    return this.renderHtml(HttpResponseStatus.OK, {}, 'new');
  }
  [% } %]

  async create(request: [%= route('create') %]) {
    [% if (owner) { %]
    const { user } = request.provided;
    const [%= one %] = await [%= Model %].create({ ...request.dto, [%= owner.property %]: user.id });
    [% } else { %]
    const [%= one %] = await [%= Model %].create(request.dto);
    [% } %]
    request.session.flash('notice', 'The [%= name.words %] was created.');
    return this.redirect(this.[%= helper %]ShowPath({ id: [%= one %].id }));
  }

  async edit(request: [%= route('edit') %]) {
    const [%= one %] = await [%= find %];
    [% if (selects.length > 0) { %]
    const choices = await loadChoices();
    [% } %]
    return this.renderHtml(HttpResponseStatus.OK, { [%= one %][%= selects.length > 0 ? ', choices' : '' %] }, 'edit');
  }

  async update(request: [%= route('update') %]) {
    const [%= one %] = await [%= find %];
    await [%= one %].update(request.dto);
    request.session.flash('notice', 'The [%= name.words %] was updated.');
    return this.redirect(this.[%= helper %]ShowPath({ id: [%= one %].id }));
  }

  async destroy(request: [%= route('destroy') %]) {
    const [%= one %] = await [%= find %];
    await [%= one %].destroy();
    request.session.flash('notice', 'The [%= name.words %] was deleted.');
    return this.redirect(this.[%= helper %]IndexPath());
  }
}
[% if (owner) { %]

async function findOwn[%= Model %](request: Request<'[%= name.routeStem %]_edit' | '[%= name.routeStem %]_update' | '[%= name.routeStem %]_destroy'>) {
  const [%= one %] = await [%= Model %].findOrFail(request.params.id);
  if ([%= one %].[%= owner.property %] === request.provided.user.id) return [%= one %];
  throw new Forbidden('Only its [%= owner.name.words %] may change this [%= name.words %].');
}
[% } %]
[% if (selects.length > 0) { %]

/** The rows that the form offers for each reference. */
async function loadChoices() {
  return {
    [% for (const { property, other } of selects) { %]
    [%= property %]: await [%= other.name %].orderBy('[%= other.label %]').get(),
    [% } %]
  };
}
[% } %]
