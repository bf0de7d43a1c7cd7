import { withController } from '../helpers/boot-app.ts';

const ROUTES = `item_index: { route: /api/items, controller: TestController@index, request: search, responses: { 200: 'item[]' } }
item_show: { route: '/api/items/{id}', controller: TestController@show, responses: { 200: item }, description: One <b>item</b> }
item_create: { route: /api/items, method: POST, controller: TestController@create, request: item_create, responses: { 201: item } }
item_update: { route: '/api/items/:key', method: [PUT, PATCH], controller: TestController@show, request: item_update }
photo: { route: /api/photos, method: POST, controller: TestController@show, request: photo }
files: { route: '/files/*path', controller: TestController@show }`;

const MEMBERS = `static items = [{ id: 1, name: 'Lamp', kind: 'new', cost: 3 }];
index({ dto }) { return TestController.items.filter(({ name }) => name.includes(dto.term)); }
show({ params }) {
  const item = TestController.items.find(({ id }) => id == params.id);
  if (!item) throw new neuron.NotFound();
  return item;
}
create({ dto }) { return this.renderJson(201, { ...dto, id: 2, cost: 9 }); }`;

export const SHOP = withController(ROUTES, MEMBERS, {
  'config/neuron.yaml': 'openapi: { enabled: true, title: Shop & Co }',
  'config/dtos/item.yaml': `dto:
  id: { type: integer, required: true }
  name: { type: string, required: true, description: As on the label }
  kind: { type: string, required: true, enum: [new, used] }
  part_of: { type: dto, ref: item.yaml }`,
  'config/requests/search.yaml': `properties:
  term: { type: string, required: true }
  price: { type: object, properties: { max: { type: integer } } }`,
  'config/requests/item_create.yaml': `properties:
  name: { type: string, required: true, length: { min: 2 } }
  kind: { type: string, enum: [new, used], default: new }`,
  'config/requests/item_update.yaml': `headers: { X-Version: [1, 2], Content-Type: application/json }
properties:
  key: { type: integer, required: true }
  name: { type: string }`,
  'config/requests/photo.yaml': 'properties:\n  photo: { type: file, required: true }',
});
