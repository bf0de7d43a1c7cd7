[% if (tenants && isProtected) { %]

test('hides it from another tenant', async () => {
  const { client } = await bootSignedIn();
  const { id } = await create[%= name.pascal %]();
  await withTenant([%= tenants[1].id %], async () => {
    [% if (tenants[1].create) { %]
    [%= tenants[1].create %]
    [% } %]
    await client.signIn(await createUser());
  });

  expect((await client.get(`[%= url %]/${id}`)).status).toBe(404);
  expect((await client.delete(`[%= url %]/${id}`)).status).toBe(404);
});
[% } %]
