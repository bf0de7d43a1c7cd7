import { INPUT_SOURCES, METHODS } from './route.ts';

/** The keys of routes.yaml, each with its JSON Schema. Boot refuses any other key. */
export type Keys = Readonly<
  Record<string, { readonly description: string } & Record<string, unknown>>
>;

const oneOrMany = (item: object) => ({ anyOf: [item, { type: 'array', items: item }] });
const text = { type: 'string' };
const seconds = { type: 'number', minimum: 0 };

export const RESOURCE_ACTIONS = [
  'index',
  'new',
  'create',
  'show',
  'edit',
  'update',
  'destroy',
] as const;

export const CACHE_KEYS: Keys = {
  ttl: { description: 'Seconds that the page is served from the cache.', ...seconds },
  stale: { description: 'Further seconds that it is served while it is refreshed.', ...seconds },
  tags: {
    description: 'Names to invalidate it by. {name} is a route parameter.',
    ...oneOrMany(text),
  },
  vary: { description: 'Request headers that join the key.', ...oneOrMany(text) },
};

export const LOAD_KEYS: Keys = {
  model: { description: 'The model, such as Ticket.', ...text },
  as: { description: 'Its name in request.provided; ticket by default.', ...text },
  parameter: { description: 'The parameter that holds its key.', ...text },
  column: { description: 'The column to find it by; the primary key by default.', ...text },
  with: { description: 'Relations to load with it.', ...oneOrMany(text) },
  parent: {
    description: 'The relation to the record before it in the path; false for none.',
    anyOf: [text, { const: false }],
  },
  with_trashed: { description: 'Find it in the trash too.', type: 'boolean' },
};

/** What a group or a resource hands down to its routes. */
const SHARED_KEYS: Keys = {
  filter: { description: 'The same as filters.', ...oneOrMany(text) },
  filters: { description: 'Filters that run before the action, in order.', ...oneOrMany(text) },
  inject: {
    description: 'Constant values for request.provided. With no controller, they are the answer.',
    type: 'object',
  },
  response: { description: 'The view type that renders what the action returns.', ...text },
  load: {
    description: 'The records that the path names, for request.provided.',
    ...oneOrMany({
      anyOf: [
        text,
        { type: 'object', properties: LOAD_KEYS, required: ['model'], additionalProperties: false },
      ],
    }),
  },
  where: {
    description: 'What each parameter must be: integer, uuid, slug, or a regular expression.',
    type: 'object',
    additionalProperties: text,
  },
  allow_cross_site: {
    description: 'Accept writes from the pages of other sites.',
    type: 'boolean',
  },
};

export const ROUTE_KEYS: Keys = {
  name: { description: 'The name of a route in a list.', type: ['string', 'integer'] },
  route: { description: 'The path, with {name} or :name parameters and a last *rest.', ...text },
  method: {
    description: 'The HTTP method or methods; GET by default.',
    ...oneOrMany({ enum: METHODS.flatMap((method) => [method, method.toLowerCase()]) }),
  },
  controller: { description: 'The action, as PostController@show.', ...text },
  ...SHARED_KEYS,
  request: { description: 'The request file or DTO class that guards the action.', ...text },
  sources: {
    description: 'Where the guard takes input from.',
    ...oneOrMany({ enum: INPUT_SOURCES }),
  },
  throw_on_error: { description: 'False runs the action on invalid input too.', type: 'boolean' },
  form: { description: 'The action that shows the form again when it is invalid.', ...text },
  view: { description: 'The template that renders what the action returns.', ...text },
  layout: { description: 'The layout around the view; null for none.', type: ['string', 'null'] },
  responses: {
    description: 'For each status, the DTO that shapes and documents its JSON.',
    type: 'object',
    additionalProperties: text,
  },
  cache: {
    description: 'Keep the whole response in the page cache, for so many seconds.',
    anyOf: [
      seconds,
      { const: false },
      { type: 'object', properties: CACHE_KEYS, additionalProperties: false },
    ],
  },
  vary: { description: 'Request headers that join the key of the page cache.', ...oneOrMany(text) },
  description: { description: 'What the route does, for the OpenAPI document.', ...text },
};

export const GROUP_KEYS: Keys = {
  prefix: { description: 'The path in front of each route of the group.', ...text },
  ...SHARED_KEYS,
  routes: { description: 'The routes of the group.', type: ['object', 'array', 'null'] },
};

export const RESOURCE_KEYS: Keys = {
  resource: { description: 'The plural name of the resource, which is also its path.', ...text },
  name: { description: 'What the route names start with; the singular by default.', ...text },
  route: { description: 'Another path for the resource.', ...text },
  controller: { description: 'Its controller; PostController for posts by default.', ...text },
  only: { description: 'The actions to route.', ...oneOrMany({ enum: RESOURCE_ACTIONS }) },
  except: { description: 'The actions to leave out.', ...oneOrMany({ enum: RESOURCE_ACTIONS }) },
  actions: { description: 'Further route keys for single actions.', type: 'object' },
  ...SHARED_KEYS,
};
