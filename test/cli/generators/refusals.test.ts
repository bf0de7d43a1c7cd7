import { expect, test } from 'vitest';
import { neuron, newApp, refusal } from './generated-app.ts';

test.for([
  ['controller:generate ../../Outside', '"../../Outside" cannot name a controller'],
  ['filter:generate /etc/outside', 'cannot name a filter'],
  ['request:generate ..\\outside', 'cannot name a request'],
  ["event:generate A');process.exit()//", 'cannot name an event'],
  ['initializer:generate 2fast', 'a name starts with a letter'],
  [`event:generate ${'A'.repeat(51)}`, 'at most 50 characters'],
  ['filter:generate aux', 'Windows allows no file named aux'],
  ['filter:generate delete', 'a reserved word in JavaScript'],
  ['scaffold:generate Classes name', '"class" cannot name a model'],
  ['model:generate Date', 'JavaScript has a class of that name'],
  ['model:generate Request', 'the framework uses that name'],
  ['model:generate SqliteStat', 'the table sqlite_stats is reserved'],
  ['model:generate NeuronMigration', 'the table neuron_migrations is reserved'],
  ['filter:generate csrf', 'would switch off the built-in filter csrf'],
  ['controller:generate Post redirect', 'controllers use that name'],
  ['controller:generate Post constructor', 'controllers use that name'],
  ['command:generate db:migrate', 'neuron has that command already'],
  ['listener:generate Alarm --event Htp404', 'Did you mean "Http404"?'],
  ['model:generate Post title:strng', 'Did you mean "string"?'],
  ['model:generate Post title:constructor', 'The types are string, text'],
  ['model:generate Post title:string:uniq', 'The modifiers are optional, unique, index'],
  ['model:generate Post id:integer', 'every model gets that column'],
  ['model:generate Post save:boolean', 'models or requests use that name'],
  ['model:generate Post __proto__', 'cannot name a field'],
  ['model:generate Post author:references author_id:integer', 'Two fields are named authorId'],
  ['model:generate Post status:enum', 'an enum needs two or more words'],
  ['model:generate Post body:text:unique', 'long text cannot have an index'],
  ['model:generate Post editor:references:Person', 'There is no model Person'],
] as const)('%s is refused', async ([line, message]) => {
  expect(await refusal(await newApp(), line)).toContain(message);
});

test('a filter cannot take the name of a rate limit', async () => {
  const app = await newApp();
  await neuron(app, 'auth:generate');

  expect(await refusal(app, 'filter:generate SignInLimit')).toContain('filter sign_in_limit');
});

test('an empty --from is not the working directory', async () => {
  const app = await newApp();

  expect(await refusal(app, ['new', `${app}/other`, '--from', ''])).toContain('"" is none');
});
