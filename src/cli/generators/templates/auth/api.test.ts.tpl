[%= partial('auth/test-head') %]
test('signs up, and neither stores nor sends the password', async () => {
  const { client } = await boot();

  const response = await client.post('/sign-up', { json: account });

  expect(response.status).toBe(201);
  expect(response.json()).not.toHaveProperty('password');
  expect((await client.get('/private')).status).toBe(200);
  expect((await User.first())?.password).toMatch(/^\$scrypt\$/);
});

test('refuses an address that is taken', async () => {
  const { client } = await boot();
  await createUser(account);

  const response = await client.post('/sign-up', { json: account });

  expect(response.status).toBe(409);
});

test('signs in and out', async () => {
  const { client } = await boot();
  await createUser(account);

  await client.post('/sign-in', { json: account });
  expect((await client.get('/private')).status).toBe(200);

  await client.delete('/sign-out');
  expect((await client.get('/private')).status).toBe(401);
});

test.for([{ password: 'wrong' }, { email: 'nobody@example.com' }])('refuses %o', async (wrong) => {
  const { client } = await boot();
  await createUser(account);

  const response = await client.post('/sign-in', { json: { ...account, ...wrong } });

  expect(response.json()).toMatchObject({ detail: 'The email address or the password is wrong.' });
  expect((await client.get('/private')).status).toBe(401);
});

test('limits attempts to sign in', async () => {
  const { client } = await boot();
  for (let attempt = 0; attempt < 10; attempt++) await client.post('/sign-in', { json: {} });

  const response = await client.post('/sign-in', { json: account });

  expect(response.status).toBe(429);
});
