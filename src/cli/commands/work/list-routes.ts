import { METHODS, type Route } from '../../../routing/route.ts';
import { NeuronError } from '../../../support/errors/neuron-error.ts';
import { Problems } from '../../../support/errors/problems.ts';
import { didYouMean } from '../../../support/errors/suggest.ts';
import { declaredRoutes } from '../../declared-routes.ts';
import { openProject, reportProblems, withWarnings } from '../../project.ts';
import { count, print, printJson, table } from '../../terminal.ts';

interface Options {
  readonly config: string | undefined;
  readonly controller: string | undefined;
  readonly method: string | undefined;
  readonly pattern: string | undefined;
  readonly json: boolean;
}

export async function listRoutes(options: Options): Promise<boolean> {
  const isWanted = filterOf(options);
  const project = await openProject(options.config);
  const mistakes = new Problems();
  const routes = (await declaredRoutes(project, mistakes)).filter(isWanted);
  if (options.json) printJson(routes.map(summaryOf));
  else print(routes.length > 0 ? `${tableOf(routes)}\n\n${totalsOf(routes)}` : 'No routes.');
  return reportProblems(withWarnings(mistakes, project.problems));
}

function filterOf({ controller = '', pattern = '', method }: Options): (route: Route) => boolean {
  const chosen = METHODS.find((each) => each === method?.toUpperCase());
  if (method !== undefined && !chosen) {
    const hint = didYouMean(method, METHODS) || ` Use one of ${METHODS.join(', ')}.`;
    throw new NeuronError('E_INVALID_ARGUMENT', `There is no method "${method}".${hint}`);
  }
  const holds = (text: string, part: string) => text.toLowerCase().includes(part.toLowerCase());
  return (route) =>
    holds(route.action?.controller ?? '', controller) &&
    holds(route.pattern.source, pattern) &&
    (!chosen || route.methods.includes(chosen));
}

function summaryOf({ name, methods, pattern, action, filters }: Route) {
  return {
    name: name ?? null,
    method: methods.join('|'),
    pattern: pattern.source,
    controller: action?.controller ?? null,
    action: action?.action ?? null,
    filters: filters.map((filter) => filter.name),
  };
}

function tableOf(routes: readonly Route[]): string {
  const rows = routes
    .map(summaryOf)
    .map(({ name, pattern, method, controller, action }) =>
      [name, pattern, method, controller, action].map((cell) => cell ?? '-'),
    );
  return table([['Name', 'Pattern', 'Method', 'Controller', 'Action'], ...rows]);
}

function totalsOf(routes: readonly Route[]): string {
  const byMethod = METHODS.flatMap((method) => {
    const total = routes.filter(({ methods }) => methods.includes(method)).length;
    return total > 0 ? `${method} ${total}` : [];
  });
  return `${count(routes.length, 'route')}: ${byMethod.join(', ')}`;
}
