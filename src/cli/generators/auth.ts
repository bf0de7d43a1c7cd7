import { existsSync } from 'node:fs';
import { column, timestamps } from '../../orm/columns/builders.ts';
import { definitionOf } from '../../orm/model/definition.ts';
import { model } from '../../orm/model/model.ts';
import { findConfigFile } from '../../support/config-file.ts';
import { humanize } from '../../support/text/naming.ts';
import { wordsOf } from '../plugins/generator-files.ts';
import { planFactory } from './factory.ts';
import { setInYaml } from './files/edit-yaml.ts';
import { render } from './files/template.ts';
import { addToNavigation } from './layout.ts';
import { planMigration } from './migration.ts';
import { modelsBeside } from './model.ts';
import { addRoutes, type RouteEntries } from './routes.ts';
import { schemaLine } from './schema-line.ts';
import type { Target } from './target.ts';

const LIMIT = { enabled: true, requests: 10, window: 300, key: 'address_and_route' };
const SETTINGS_FILES = ['neuron', 'config'].flatMap((stem) =>
  ['yaml', 'yml', 'ini'].map((extension) => `${stem}.${extension}`),
);

export function hasAuth(target: Target): boolean {
  return (
    existsSync(target.app('controllers/session-controller.ts')) &&
    existsSync(target.app('filters/auth.ts'))
  );
}

/** Accounts that were generated without this filter get it with their first scaffold. */
export function planCurrentUser(target: Target): void {
  target.plan.ensure(target.app('filters/current-user.ts'), render('auth/current-user.ts'));
}

export async function planAuth(target: Target): Promise<void> {
  const { plan, api } = target;
  const words = wordsOf(target);
  const write = (file: string, template: string): void =>
    plan.create(file, render(`auth/${template}`, { api, schemaLine, words }));

  await planUser(target);
  write(target.app('filters/auth.ts'), 'filter.ts');
  planCurrentUser(target);
  for (const name of ['registration-controller.ts', 'session-controller.ts']) {
    write(target.app('controllers', name), name);
  }
  for (const name of ['sign_up.yaml', 'sign_in.yaml']) write(target.config('requests', name), name);
  for (const field of ['name', 'email', 'password']) {
    words.offer(`neuron.labels.${field}`, humanize(field), { like: `auth.${field}` });
  }
  if (!api) {
    words.offer('neuron.hints.password', 'At least 12 characters.', { like: 'auth.password_hint' });
    write(target.view('registration/new.eta'), 'sign-up.eta');
    write(target.view('session/new.eta'), 'sign-in.eta');
    write(target.view('partials/account.eta'), 'account.eta');
    addToNavigation(target, "<%= include('/partials/account') %>");
  }
  addRoutes(target, routes(api));
  addLimit(target);
  write(target.test('auth.test.ts'), api ? 'api.test.ts' : 'pages.test.ts');
  plan.notes.push('Protect a route with filters: [auth]. Scaffolds do so from now on, for writes.');
}

async function planUser(target: Target): Promise<void> {
  const own = { name: 'User', file: target.app('models/user.ts'), table: 'users' };
  const others = await modelsBeside(target, own);
  const User = model(own.table, {
    id: column.id(),
    name: column.string(),
    email: column.string().unique(),
    password: column.password(),
    ...timestamps(),
  });
  target.plan.create(own.file, render('auth/user.ts'));
  planMigration(target, User);
  planFactory(target, { ...own, definition: definitionOf(User) }, others);
}

function routes(api: boolean): RouteEntries {
  const pair = (name: string, route: string, controller: string): RouteEntries => ({
    ...(api ? {} : { [name]: { route, controller: `${controller}@new` } }),
    [`${name}_submit`]: {
      route,
      method: 'POST',
      controller: `${controller}@create`,
      request: name,
      form: api ? undefined : 'new',
      filters: ['sign_in_limit'],
    },
  });
  return {
    ...pair('sign_up', '/sign-up', 'RegistrationController'),
    ...pair('sign_in', '/sign-in', 'SessionController'),
    sign_out: { route: '/sign-out', method: 'DELETE', controller: 'SessionController@destroy' },
  };
}

function addLimit(target: Target): void {
  const { configDir, settings, problems } = target.project;
  if (settings.limits().has('sign_in_limit')) return;
  const file = findConfigFile(configDir, SETTINGS_FILES, problems) ?? target.config('neuron.yaml');
  const iniLines = Object.entries(LIMIT).map(([key, value]) => `${key} = ${value}\n`);
  const add = (text: string): string =>
    file.endsWith('.ini')
      ? `${text}\n[sign_in_limit]\n${iniLines.join('')}`
      : setInYaml(text, ['sign_in_limit'], LIMIT);
  target.plan.edit(file, add, `${schemaLine('neuron')}\n`);
}
