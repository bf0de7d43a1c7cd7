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
  const [%= one %] = await create[%= Model %]();

  const response = await client.get('[%= url %]');
  const page = await client.get(`[%= member %]`);

  expect(response.text).toContain(`href="[%= member %]"`);
  expect(page.text).toContain(`<h1>[%= label ? `\${${one}.${label.property}}` : `${name.title} \${${one}.id}` %]</h1>`);
});

test('answers 404 for an unknown [%= name.words %]', async () => {
  const { client } = await [%= bootToRead %];

  const response = await client.get('[%= url %]/1');

  expect(response.status).toBe(404);
});

test('creates a new [%= name.words %]', async () => {
  const { client[%= owner ? ', user' : '' %] } = await [%= boot %];
  const input = [%= input %];

  const page = await client.get('[%= url %]/new');
  const response = await client.post('[%= url %]', [%= withFiles || '{ form: input }' %]);

  expect(page.text).toContain('action="[%= url %]"');
  expect((await response.follow()).text).toContain('The [%= name.words %] was created.');
  const [%= one %] = await [%= Model %].orderBy('id', 'desc').first();
  expect([%= one %]).toMatchObject([%= owner ? `{ ...input, ${owner.property}: user.id }` : 'input' %]);
});
[% if (required) { %]

test('shows the form again when the input is invalid', async () => {
  const { client } = await [%= boot %];
  const input = [%= input %];

  const response = await client.post('[%= url %]', { form: { ...input, [%= required.property %]: '' } });

  expect(response.status).toBe(422);
  expect(response.text).toContain('[%= required.name.title %] is required.');
});
[% } %]

test('updates the [%= name.words %]', async () => {
  const { client[%= owner ? ', user' : '' %] } = await [%= boot %];
  const [%= one %] = await [%= own %];
  const input = [%= input %];

  const page = await client.get(`[%= member %]/edit`);
  const response = await client.patch(`[%= member %]`, { form: input });

  expect(page.text).toContain(`action="[%= member %]"`);
  expect(response.headers.location).toBe(`[%= member %]`);
  expect((await response.follow()).text).toContain(`[%= member %]/edit`);
  expect(await [%= one %].reload()).toMatchObject(input);
});

test('deletes the [%= name.words %]', async () => {
  const { client[%= owner ? ', user' : '' %] } = await [%= boot %];
  const [%= one %] = await [%= own %];

  const response = await client.delete(`[%= member %]`);

  expect(response.headers.location).toBe('[%= url %]');
  expect(await [%= Model %].find([%= one %].id)).toBeNull();
});
[% if (isProtected) { %]

test('asks a visitor to sign in before a change', async () => {
  const { client } = await bootForTest();

  const response = await client.post('[%= url %]', { form: [%= tenants ? '{}' : input %] });

  expect(response.headers.location).toBe('/sign-in');
});
[% } %]
[% if (owner) { %]

test('lets only the [%= owner.name.words %] change it', async () => {
  const { client } = await bootSignedIn();
  const [%= one %] = await create[%= Model %]();
  const input = [%= input %];

  expect((await client.get(`[%= member %]`)).text).not.toContain(`[%= member %]/edit`);
  expect((await client.get(`[%= member %]/edit`)).status).toBe(403);
  expect((await client.patch(`[%= member %]`, { form: input })).status).toBe(403);
  expect((await client.delete(`[%= member %]`)).status).toBe(403);
});
[% } %]
[%= partial('scaffold/download-tests') %][%= partial('scaffold/test-tenants') %]