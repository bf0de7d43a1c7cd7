import { type Action, controllerAction } from '../../http/action.ts';
import { Base } from '../../http/base.ts';
import type { Endpoint } from '../../http/exchange.ts';
import { CODE_ACTIONS } from '../../http/http-codes.ts';
import { type ActionReference, type Route, routeLabel } from '../../routing/route.ts';
import { displayPath } from '../../support/errors/problems.ts';
import { didYouMean } from '../../support/errors/suggest.ts';
import { snakeCase } from '../../support/text/naming.ts';
import {
  ambiguity,
  type ClassIndex,
  type FoundClass,
  referenceTo,
} from '../loading/class-index.ts';
import type { Wiring } from '../wiring.ts';

export interface ResolvedAction extends Pick<Endpoint, 'controller' | 'viewFolder'> {
  readonly run: Action;
}

/** Finds the code behind `PostController@show`. Gives nothing, and records why, if there is none. */
export async function resolveAction(
  { code, problems }: Wiring,
  route: Route,
  reference: ActionReference,
): Promise<ResolvedAction | undefined> {
  const { controller, alternative, action, at } = reference;
  const report = (message: string): undefined => {
    problems.error(at, `${routeLabel(route)}: ${message}`);
  };
  const CodeError = /(?:^|[\\/])HttpCodes$/.test(controller) ? CODE_ACTIONS.get(action) : undefined;
  if (CodeError) {
    const run = (): never => {
      throw new CodeError();
    };
    return { controller: undefined, viewFolder: '', run };
  }

  const index = await code.classes('controllers');
  const [found, ...others] =
    [controller, alternative ?? '']
      .map((name) => index.find(name))
      .find((list) => list.length > 0) ?? [];
  if (!found)
    return index.failedToLoad(controller)
      ? undefined
      : report(missing(controller, index, code.path));
  if (others.length > 0) return report(ambiguity(controller, [found, ...others]));
  const actions = actionsOf(found.Class);
  if (!actions.includes(action))
    return report(`${found.name} has no action "${action}".${didYouMean(action, actions)}`);
  return {
    controller: found.Class,
    viewFolder: viewFolderOf(found),
    run: controllerAction(found.Class, action),
  };
}

function missing(controller: string, index: ClassIndex, codePath: string): string {
  const name = controller.split(/[\\/]/).at(-1) ?? '';
  const elsewhere = index.find(name).map(referenceTo)[0];
  const hint = elsewhere
    ? ` Did you mean "${elsewhere}"?`
    : didYouMean(
        name,
        index.all().map((found) => found.name),
      );
  return `no file under ${displayPath(`${codePath}/controllers`)} exports the controller "${controller}".${hint}`;
}

/** The methods of a controller and its ancestors, short of those that `Base` brings. */
function actionsOf(Class: FoundClass['Class']): string[] {
  const actions: string[] = [];
  let prototype: object = Class.prototype;
  while (prototype !== Base.prototype && prototype !== Object.prototype) {
    for (const [name, { value }] of Object.entries(Object.getOwnPropertyDescriptors(prototype))) {
      if (typeof value === 'function' && name !== 'constructor') actions.push(name);
    }
    prototype = Object.getPrototypeOf(prototype);
  }
  return actions;
}

export function viewFolderOf({ name, file }: FoundClass): string {
  return [...file.folders, name.replace(/(?<=.)Controller$/, '')].map(snakeCase).join('/');
}
