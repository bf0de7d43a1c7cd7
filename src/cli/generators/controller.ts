import { Base } from '../../http/base.ts';
import { wordsOf } from '../plugins/generator-files.ts';
import { render } from './files/template.ts';
import { ensureLayout } from './layout.ts';
import { cannotName, type Name, parseName, parseWord } from './names.ts';
import { addRoutes } from './routes.ts';
import type { Target } from './target.ts';

/** A controller with a GET route, a page and a test for each action. */
export function planController(
  target: Target,
  typed: string,
  typedActions: readonly string[],
): void {
  const { plan, api } = target;
  const bare = parseName(typed, 'a controller').with((own) => own.replace(/_controller$/, ''));
  const name = bare.asClass;
  const actions = parseActions(typedActions.length > 0 ? typedActions : ['index']);
  const routes = actions.map((action) => ({
    action,
    route: `/${name.path}${action.camel === 'index' ? '' : `/${action.kebab}`}`,
  }));
  const titleOf = (action: Name): string => (action.camel === 'index' ? name : action).title;

  const values = { name, actions, routes, api, titleOf };
  const stem = `${name.path}-controller`;
  plan.create(target.app('controllers', `${stem}.ts`), render('single/controller.ts', values));
  if (!api) ensureLayout(target);
  const words = wordsOf(target);
  for (const action of api ? [] : actions) {
    const file = target.view(name.viewFolder, `${action.snake}.eta`);
    const page = `${name.viewFolder}/${action.snake}.eta`;
    const key = `${name.routeStem}.${action.snake}_title`;
    plan.create(
      file,
      render('single/page.eta', { title: titleOf(action), file: page, key, words }),
    );
  }
  const entries = routes.map(({ action, route }) => [
    `${name.routeStem}_${action.snake}`,
    { route, controller: `${name.reference}Controller@${action.camel}` },
  ]);
  addRoutes(target, Object.fromEntries(entries));
  plan.create(target.test(`${stem}.test.ts`), render('single/controller.test.ts', values));
}

function parseActions(typed: readonly string[]): Name[] {
  const actions = typed.map((each) => parseWord(each, 'an action'));
  for (const { camel } of actions) {
    const isTaken = camel in Base.prototype || /^(?:app|then)$|.(?:Path|Url)$/.test(camel);
    if (isTaken) cannotName(camel, 'an action', 'controllers use that name themselves');
  }
  return [...new Map(actions.map((action) => [action.camel, action])).values()];
}
