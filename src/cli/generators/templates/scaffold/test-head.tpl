[% const files = inputs.filter((input) => attachments.some(({ field }) => field === input)); %]
[% const values = inputs.filter((input) => !files.includes(input)); %]
[% if (tenants) { %]
import { withTenant } from 'neuron-mvc';
[% } %]
import { bootForTest } from 'neuron-mvc/testing';
import { [%= tenants ? 'aroundEach, ' : '' %]expect, test } from 'vitest';
[% for (const { names, from } of imports) { %]
import { [%= names %] } from '[%= from %]';
[% } %]

[% if (tenants) { %]
// For factories and queries. A request has the tenant of whoever has signed in.
aroundEach((run) => withTenant([%= tenants[0].id %], run));

[% } %]
[% if (inputs.some(({ other }) => other)) { %]
async function validInput() {
[% } else { %]
function validInput() {
[% } %]
  [% if (values.length === 0) { %]
  return {};
  [% } else { %]
  return {
    [% for (const { property, example } of values) { %]
    [%= property %]: [%= example %],
    [% } %]
  };
  [% } %]
}
[% if (files.length > 0) { %]

function validFiles() {
  return {
    [% for (const { property, example } of files) { %]
    [%= property %]: [%= example %],
    [% } %]
  };
}
[% } %]
[% if (isProtected) { %]

async function bootSignedIn() {
  const { client } = await bootForTest();
  [% if (tenants?.[0].create) { %]
  [%= tenants[0].create %]
  [% } %]
  const user = await createUser();
  await client.signIn(user);
  return { client, user };
}
[% } %]
