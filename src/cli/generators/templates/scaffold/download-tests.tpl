[% for (const { field, segment } of attachments) { %]

test('sends the [%= field.name.words %]', async () => {
  const { client } = await [%= tenants && isProtected ? 'bootSignedIn()' : 'bootForTest()' %];
  const upload = validFiles().[%= field.property %];
  const { id } = await create[%= name.pascal %]({ [%= field.property %]: upload });

  const response = await client.get(`[%= url %]/${id}/[%= segment %]`);

  expect(response.text).toBe(await upload.text());
});
[% } %]
