[% const Model = name.pascal; %]
[% const route = (action) => `Request<'${name.routeStem}_${action}'>`; %]
[% const find = owner ? `findOwn${Model}(request)` : `${Model}.findOrFail(request.params.id)`; %]
import { Base, [%= owner ? 'Forbidden, ' : '' %]HttpResponseStatus, type Request } from 'neuron-mvc';
[% for (const { names, from } of imports) { %]
import { [%= names %] } from '[%= from %]';
[% } %]

const PAGE_SIZE = 20;

export class [%= Model %]Controller extends Base {
  index(request: [%= route('index') %]) {
    return [%= Model %].orderBy('id', 'desc').paginate(request.dto.page, PAGE_SIZE);
  }

  show(request: [%= route('show') %]) {
    return [%= Model %].findOrFail(request.params.id);
  }

  async create(request: [%= route('create') %]) {
    [% if (owner) { %]
    const { user } = request.provided;
    const [%= one %] = await [%= Model %].create({ ...request.dto, [%= owner.property %]: user.id });
    [% } else { %]
    const [%= one %] = await [%= Model %].create(request.dto);
    [% } %]
    const location = this.[%= helper %]ShowPath({ id: [%= one %].id });
    return this.renderJson(HttpResponseStatus.CREATED, [%= one %]).header('Location', location);
  }

  async update(request: [%= route('update') %]) {
    const [%= one %] = await [%= find %];
    return [%= one %].update(request.dto);
  }

  async destroy(request: [%= route('destroy') %]) {
    const [%= one %] = await [%= find %];
    await [%= one %].destroy();
  }
}
[% if (owner) { %]

async function findOwn[%= Model %](request: Request<'[%= name.routeStem %]_update' | '[%= name.routeStem %]_destroy'>) {
  const [%= one %] = await [%= Model %].findOrFail(request.params.id);
  if ([%= one %].[%= owner.property %] === request.provided.user.id) return [%= one %];
  throw new Forbidden('Only its [%= owner.name.words %] may change this [%= name.words %].');
}
[% } %]
