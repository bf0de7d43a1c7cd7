[% const Model = name.pascal; %]
[% const route = (action) => `Request<'${name.routeStem}_${action}'>`; %]
import { Base, HttpResponseStatus, type Request } from 'neuron-mvc';
[% for (const { names, from } of imports) { %]
import { [%= names %] } from '[%= from %]';
[% } %]

const PAGE_SIZE = 20;

export class [%= Model %]Controller extends Base {
  index(request: [%= route('index') %]) {
    const newestFirst = [%= isProtected ? `request.allowed(${Model})` : Model %].orderBy('id', 'desc');
    return newestFirst.paginate(request.dto.page, PAGE_SIZE);
  }

  show(request: [%= route('show') %]) {
    return request.provided.[%= one %];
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

  update(request: [%= route('update') %]) {
    return request.provided.[%= one %].update(request.dto);
  }

  async destroy(request: [%= route('destroy') %]) {
    await request.provided.[%= one %].destroy();
  }
[%= partial('scaffold/downloads') %]}
