import { toPluginRoute } from '../../../application/plugins/plugin-route.ts';
import type { Project } from '../../../application/project.ts';
import { METHODS, type Route } from '../../../routing/route.ts';
import { NeuronError } from '../../../support/errors/neuron-error.ts';
import { Problems } from '../../../support/errors/problems.ts';
import { didYouMean } from '../../../support/errors/suggest.ts';
import { camelCase } from '../../../support/text/naming.ts';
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

type Column = readonly [heading: string, cellOf: (route: Route) => string];

export async function listRoutes(options: Options): Promise<boolean> {
  const isWanted = filterOf(options);
  const project = await openProject(options.config);
  const mistakes = new Problems();
  const routes = (await declaredRoutes(project, mistakes)).filter(isWanted);
  const columns = columnsOf(project);
  if (options.json) printJson(routes.map((route) => jsonOf(route, columns)));
  else if (routes.length === 0) print('No routes.');
  else print(`${tableOf(routes, columns)}\n\n${totalsOf(routes)}`);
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

/** Those that plugins add. */
function columnsOf({ plugins }: Project): Column[] {
  return plugins.all.flatMap(({ routeColumns = {}, routeKeys }) =>
    Object.entries(routeColumns).map(
      ([heading, cell]): Column => [heading, (route) => cell(toPluginRoute(route, routeKeys))],
    ),
  );
}

function jsonOf(route: Route, columns: readonly Column[]): object {
  const added = columns.map(([heading, cellOf]) => [camelCase(heading), cellOf(route)]);
  return { ...summaryOf(route), ...Object.fromEntries(added) };
}

function tableOf(routes: readonly Route[], columns: readonly Column[]): string {
  const rows = routes.map((route) => {
    const { name, pattern, method, controller, action } = summaryOf(route);
    const added = columns.map(([, cellOf]) => cellOf(route));
    return [name, pattern, method, controller, action, ...added].map((cell) => cell ?? '-');
  });
  const headings = columns.map(([heading]) => heading);
  return table([['Name', 'Pattern', 'Method', 'Controller', 'Action', ...headings], ...rows]);
}

function totalsOf(routes: readonly Route[]): string {
  const byMethod = METHODS.flatMap((method) => {
    const total = routes.filter(({ methods }) => methods.includes(method)).length;
    return total > 0 ? `${method} ${total}` : [];
  });
  return `${count(routes.length, 'route')}: ${byMethod.join(', ')}`;
}
