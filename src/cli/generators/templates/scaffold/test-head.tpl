import { bootForTest } from 'neuron-mvc/testing';
import { expect, test } from 'vitest';
[% for (const { names, from } of imports) { %]
import { [%= names %] } from '[%= from %]';
[% } %]

[% if (inputs.some(({ other }) => other)) { %]
async function validInput() {
[% } else { %]
function validInput() {
[% } %]
  [% if (inputs.length === 0) { %]
  return {};
  [% } else { %]
  return {
    [% for (const { property, example } of inputs) { %]
    [%= property %]: [%= example %],
    [% } %]
  };
  [% } %]
}
[% if (isProtected) { %]

async function bootSignedIn() {
  const { client } = await bootForTest();
  const user = await createUser();
  await client.signIn(user);
  return { client, user };
}
[% } %]
