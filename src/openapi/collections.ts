import type { Projection, Refuse } from './projection.ts';

/** What stands in the brackets of `post[]`, `post[page]` or `post[cursor]`. */
export type Collection = '' | 'page' | 'cursor';

const COUNT = { type: 'integer', minimum: 0 };
const CURSOR = { type: ['string', 'null'] };

/** What `paginate()` and `cursorPaginate()` give beside their `collection`. */
const ENVELOPES = {
  page: { page: COUNT, pageSize: COUNT, total: COUNT, pages: COUNT },
  cursor: { pageSize: COUNT, nextCursor: CURSOR, previousCursor: CURSOR },
};

export function collectionSchema(collection: Collection, items: object): Record<string, unknown> {
  const list = { type: 'array', items };
  if (!collection) return list;
  const properties = { ...ENVELOPES[collection], collection: list };
  return { type: 'object', properties, required: Object.keys(properties) };
}

export function collectionShape(
  collection: Collection,
  shape: Projection,
  refuse: Refuse,
): Projection {
  const list: Projection = (data) =>
    Array.isArray(data) ? data.map((item) => shape(item)) : refuse('it is no list');
  if (!collection) return list;
  const names = Object.keys(ENVELOPES[collection]);
  return (data) => {
    const page = Object(data);
    const missing = [...names, 'collection'].find((name) => page[name] === undefined);
    if (missing) refuse(`it is no page, for it has no "${missing}"`);
    const envelope = Object.fromEntries(names.map((name) => [name, page[name]]));
    return { ...envelope, collection: list(page.collection) };
  };
}
