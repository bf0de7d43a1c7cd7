import { Validator } from '@seriousme/openapi-schema-validator';
import { expect, it } from 'vitest';
import { startDemo } from '../helpers/demo-server.ts';
import { callWithGeneratedClient } from '../helpers/openapi-client.ts';

const CALLS = `
  const account = { name: 'client', email: 'client@example.com', password: 'a long password' };
  await client.POST('/api/users', { body: account });
  const issued = await client.POST('/api/tokens', { body: account });
  const headers = { authorization: 'Bearer ' + issued.data?.token };

  const created = await client.POST('/api/posts', {
    headers,
    body: { title: 'Generated', body: 'Text', tags: ['OpenAPI'] },
  });
  const params = { path: { id: String(created.data?.id) } };
  await client.PUT('/api/posts/{id}', {
    headers,
    params,
    body: { title: 'Revised', body: 'Text', tags: ['openapi'] },
  });
  const listed = await client.GET('/api/posts', { params: { query: { tag: 'openapi', page: 1 } } });
  const post = listed.data?.collection[0];
  // @ts-expect-error an author's address is not part of the API
  const email = post?.author.email;

  // @ts-expect-error a post needs a title
  const refused = await client.POST('/api/posts', { headers, body: { body: 'Text' } });
  const deleted = await client.DELETE('/api/posts/{id}', { headers, params });
  const gone = await client.GET('/api/posts/{id}', { params });

  return {
    post: [post?.title, post?.author.name, post?.tags.map((tag) => tag.name), email],
    errors: refused.error?.errors,
    statuses: [created.response.status, deleted.response.status, gone.error?.status],
  };`;

it('serves a valid OpenAPI document, from which a typed client calls the API', async () => {
  const { url, request } = await startDemo();
  const document: any = await (await request('/openapi.json')).json();
  expect(await new Validator().validate(structuredClone(document))).toEqual({ valid: true });

  expect(await callWithGeneratedClient(document, url, CALLS)).toEqual({
    post: ['Revised', 'client', ['openapi'], undefined],
    errors: { title: ['Title is required.'] },
    statuses: [201, 204, 404],
  });
}, 120_000);
