[% const Model = name.pascal; %]
[% const route = (action) => `Request<'${name.routeStem}_${action}'>`; %]
[% const rows = isProtected ? `request.allowed(${Model})` : Model; %]
[% const loading = relations.length > 0 ? `.with('${relations.join("', '")}')` : ''; %]
import { Base, HttpResponseStatus, type Request } from 'neuron-mvc';
[% for (const { names, from } of imports) { %]
import { [%= names %] } from '[%= from %]';
[% } %]

const PAGE_SIZE = 20;

export class [%= Model %]Controller extends Base {
  async index(request: [%= route('index') %]) {
    const newestFirst = [%= rows %][%= loading %].orderBy('id', 'desc');
    const [%= many %] = await newestFirst.paginate(request.dto.page, PAGE_SIZE);
    return this.renderHtml(HttpResponseStatus.OK, { [%= many %] }, 'index');
  }

  [%= isProtected ? 'async ' : '' %]show(request: [%= route('show') %]) {
    const { [%= one %] } = request.provided;
    [% if (isProtected) { %]
    const canUpdate = await request.can('update', [%= one %]);
    [% } %]
    return this.renderHtml(HttpResponseStatus.OK, { [%= one %][%= isProtected ? ', canUpdate' : '' %] }, 'show');
  }

  new() {
    return this.renderHtml(HttpResponseStatus.OK, {}, 'new');
  }

  async create(request: [%= route('create') %]) {
    [% if (owner) { %]
    const { user } = request.provided;
    const [%= one %] = await [%= Model %].create({ ...request.dto, [%= owner.property %]: user.id });
    [% } else { %]
    const [%= one %] = await [%= Model %].create(request.dto);
    [% } %]
    request.session.flash('notice', [%= words.inAction(...own('created', `The ${name.words} was created.`)) %]);
    return this.redirect(this.[%= helper %]ShowPath({ id: [%= one %].id }));
  }

  edit(request: [%= route('edit') %]) {
    const { [%= one %] } = request.provided;
    return this.renderHtml(HttpResponseStatus.OK, { [%= one %] }, 'edit');
  }

  async update(request: [%= route('update') %]) {
    const [%= one %] = await request.provided.[%= one %].update(request.dto);
    request.session.flash('notice', [%= words.inAction(...own('updated', `The ${name.words} was updated.`)) %]);
    return this.redirect(this.[%= helper %]ShowPath({ id: [%= one %].id }));
  }

  async destroy(request: [%= route('destroy') %]) {
    await request.provided.[%= one %].destroy();
    request.session.flash('notice', [%= words.inAction(...own('deleted', `The ${name.words} was deleted.`)) %]);
    return this.redirect(this.[%= helper %]IndexPath());
  }
[%= partial('scaffold/downloads') %]}
