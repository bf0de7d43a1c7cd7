[%= partial('auth/test-head') %]
test('signs up, and stores only a hash of the password', async () => {
  const { client } = await boot();

  const page = await client.get('/sign-up');
  await client.post('/sign-up', { form: account });

  expect(page.text).toContain('action="/sign-up"');
  expect((await client.get('/private')).status).toBe(200);
  expect((await User.first())?.password).toMatch(/^\$scrypt\$/);
});

test('refuses an address that is taken', async () => {
  const { client } = await boot();
  await createUser(account);

  const response = await client.post('/sign-up', { form: account });

  expect(response.status).toBe(422);
  expect(response.text).toContain('Email is already taken.');
});

test('signs in, and returns to the page that asked for it', async () => {
  const { client } = await boot();
  await createUser(account);

  const page = await (await client.get('/private')).follow();
  const response = await client.post('/sign-in?return_to=%2Fprivate', { form: account });

  expect(page.text).toContain('action="/sign-in?return_to=%2Fprivate"');
  expect((await response.follow()).text).toBe('Private');
});

test('never returns to another site', async () => {
  const { client } = await boot();
  await createUser(account);

  const response = await client.post('/sign-in?return_to=//example.org', { form: account });

  expect(response.headers.location).toBe('/');
});

test.for([{ password: 'wrong' }, { email: 'nobody@example.com' }])('refuses %o', async (wrong) => {
  const { client } = await boot();
  await createUser(account);

  const response = await client.post('/sign-in', { form: { ...account, ...wrong } });

  expect(response.text).toContain('The email address or the password is wrong.');
  expect((await client.get('/private')).status).toBe(302);
});

test('limits attempts to sign in', async () => {
  const { client } = await boot();
  for (let attempt = 0; attempt < 10; attempt++) await client.post('/sign-in', { form: {} });

  const response = await client.post('/sign-in', { form: account });

  expect(response.status).toBe(429);
});

test('signs out', async () => {
  const { client } = await boot();
  await client.signIn(await createUser());
  expect((await client.get('/private')).status).toBe(200);

  await client.delete('/sign-out');

  expect((await client.get('/private')).status).toBe(302);
});
