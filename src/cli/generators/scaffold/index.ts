import { wordsOf } from '../../plugins/generator-files.ts';
import { hasAuth, planCurrentUser } from '../auth.ts';
import { factoryOf } from '../factory.ts';
import { parseFields } from '../fields.ts';
import { type Imported, importsOf } from '../files/imports.ts';
import { render } from '../files/template.ts';
import { addToNavigation } from '../layout.ts';
import { parseModelName, planModel } from '../model.ts';
import { requestSource } from '../request.ts';
import { addRoutes } from '../routes.ts';
import { schemaLine } from '../schema-line.ts';
import type { Target } from '../target.ts';
import { showAttachment } from './attachments.ts';
import { describeScaffold, type Scaffold } from './describe.ts';
import { downloadsOf, resourceOf } from './resource.ts';
import { offerFieldTexts, textsOf } from './texts.ts';

const PAGES = ['index', 'show', 'new', 'edit', 'form'];

export async function planScaffold(
  target: Target,
  typed: string,
  typedFields: readonly string[],
): Promise<void> {
  const { plan, api } = target;
  const name = parseModelName(typed);
  const model = await planModel(target, name, parseFields(typedFields));
  const scaffold = describeScaffold(target, name, model, hasAuth(target));
  const { inputs, isProtected, owner } = scaffold;
  const parents = inputs.flatMap(({ other }) => other ?? []);
  const words = wordsOf(target);
  const texts = textsOf(scaffold, words);
  const write = (file: string, template: string, imported: Imported[] = []): void => {
    const imports = importsOf(file, imported);
    plan.create(
      file,
      render(`scaffold/${template}`, { ...scaffold, imports, showAttachment, ...texts }),
    );
  };

  const kind = api ? 'api' : 'pages';
  const stem = `${name.path}-controller`;
  planRequests(target, scaffold);
  write(target.app('controllers', `${stem}.ts`), `${kind}.ts`, [model]);
  offerFieldTexts(scaffold, words);
  if (!api)
    planViews(target, scaffold, write, words.text(...texts.own('title', scaffold.names.title)));
  if (isProtected) {
    target.turnOn('policies');
    planCurrentUser(target);
    write(target.app('policies', `${name.kebab}-policy.ts`), 'policy.ts', [model]);
  }
  addRoutes(target, {
    [scaffold.names.routeStem]: resourceOf(scaffold, api),
    ...downloadsOf(scaffold),
  });
  const tenants = typeof model.tenant?.parent === 'object' ? [model.tenant.parent] : [];
  const made = [model, ...parents, ...tenants, ...(isProtected ? [{ name: 'User' }] : [])];
  const factories = made.map((each) => factoryOf(target, each));
  write(target.test(`${stem}.test.ts`), `${kind}.test.ts`, [model, ...factories]);

  plan.nextCommands.push('npm test');
  if (owner) {
    plan.notes.push(
      `The ${owner.name.words} is the signed-in user, who alone may edit and delete.`,
    );
  } else if (!isProtected) {
    plan.notes.push(`Anyone may change ${scaffold.url} until a filter, such as auth, guards it.`);
  }
}

function planRequests(target: Target, { name, inputs, needsFile }: Scaffold): void {
  const { plan, api } = target;
  const file = (suffix: string) => target.config('requests', `${name.routeStem}_${suffix}.yaml`);
  plan.ensure(
    target.config('requests/paging.yaml'),
    render('scaffold/paging.yaml', { schemaLine }),
  );
  plan.create(file(api ? 'create' : 'form'), requestSource(inputs));
  if (api) plan.create(file('update'), requestSource(inputs, { partial: true }));
  else if (needsFile) plan.create(file('edit_form'), requestSource(inputs, { edit: true }));
}

function planViews(
  target: Target,
  { name, helper }: Scaffold,
  write: (file: string, template: string) => void,
  title: string,
): void {
  for (const page of PAGES) write(target.view(name.viewFolder, `${page}.eta`), `${page}.eta`);
  addToNavigation(target, `<a href="<%= it.urlHelper.${helper}IndexPath() %>">${title}</a>`);
}
