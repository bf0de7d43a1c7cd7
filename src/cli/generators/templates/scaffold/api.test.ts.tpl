[% const Model = name.pascal; %]
[% const boot = isProtected ? 'bootSignedIn()' : 'bootForTest()'; %]
[% const bootToRead = tenants ? boot : 'bootForTest()'; %]
[% const input = `${inputs.some(({ other }) => other) ? 'await ' : ''}validInput()`; %]
[% const own = `create${Model}(${owner ? `{ ${owner.property}: user.id }` : ''})`; %]
[% const member = `${url}/\${${one}.id}`; %]
[% const required = inputs.find(({ optional, type }) => !optional && type !== 'boolean'); %]
[% const withFiles = attachments.length > 0 && '{ form: { ...input, ...validFiles() } }'; %]
[%= partial('scaffold/test-head') %]
test('lists and shows [%= names.words %]', async () => {
  const { client } = await [%= bootToRead %];
  const { id } = await create[%= Model %]();

  const page = await client.get('[%= url %]');
  const response = await client.get(`[%= url %]/${id}`);

  expect(page.json()).toMatchObject({ total: 1, collection: [{ id }] });
  expect(response.json()).toMatchObject({ id });
});

test('answers 404 for an unknown [%= name.words %]', async () => {
  const { client } = await [%= bootToRead %];

  const response = await client.get('[%= url %]/1');

  expect(response.status).toBe(404);
});

test('creates a new [%= name.words %]', async () => {
  const { client[%= owner ? ', user' : '' %] } = await [%= boot %];
  const input = [%= input %];

  const response = await client.post('[%= url %]', [%= withFiles || '{ json: input }' %]);

  expect(response.status).toBe(201);
  const [%= one %] = await [%= Model %].findOrFail(response.json<{ id: number }>().id);
  expect([%= one %]).toMatchObject([%= owner ? `{ ...input, ${owner.property}: user.id }` : 'input' %]);
  expect(response.headers.location).toBe(`[%= member %]`);
});
[% if (required) { %]

test('refuses invalid input', async () => {
  const { client } = await [%= boot %];

  const response = await client.post('[%= url %]', { json: {} });

  expect(response.status).toBe(400);
  expect(response.json()).toHaveProperty('errors.[%= required.property %]');
});
[% } %]

test('updates the [%= name.words %]', async () => {
  const { client[%= owner ? ', user' : '' %] } = await [%= boot %];
  const [%= one %] = await [%= own %];
  const input = [%= input %];

  const response = await client.patch(`[%= member %]`, { json: input });

  expect(response.status).toBe(200);
  expect(await [%= one %].reload()).toMatchObject(input);
});

test('deletes the [%= name.words %]', async () => {
  const { client[%= owner ? ', user' : '' %] } = await [%= boot %];
  const [%= one %] = await [%= own %];

  const response = await client.delete(`[%= member %]`);

  expect(response.status).toBe(204);
  expect(await [%= Model %].find([%= one %].id)).toBeNull();
});
[% if (isProtected) { %]

test('refuses a change by a visitor who is not signed in', async () => {
  const { client } = await bootForTest();

  const response = await client.post('[%= url %]', { json: [%= tenants ? '{}' : input %] });

  expect(response.status).toBe(401);
});
[% } %]
[% if (owner) { %]

test('lets only the [%= owner.name.words %] change it', async () => {
  const { client } = await bootSignedIn();
  const [%= one %] = await create[%= Model %]();

  expect((await client.patch(`[%= member %]`, { json: {} })).status).toBe(403);
  expect((await client.delete(`[%= member %]`)).status).toBe(403);
});
[% } %]
[%= partial('scaffold/download-tests') %][%= partial('scaffold/test-tenants') %]