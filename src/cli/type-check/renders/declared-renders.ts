import { isTypeScript } from '../../../application/loading/import-module.ts';
import type { Project } from '../../../application/project.ts';
import { resolveView } from '../../../application/routes/resolve-view.ts';
import type { Wiring } from '../../../application/wiring.ts';
import type { ActionReference } from '../../../routing/route.ts';
import { Problems } from '../../../support/errors/problems.ts';
import { pageName } from '../../../views/view-names.ts';
import { classLocator } from '../../types/class-locator.ts';
import { quote, typeOfExport } from '../../types/source-text.ts';
import { type Render, UNCHECKED } from './render.ts';

const HELPER = /^helpers\/(form_field|form_errors|pagination)\.eta$/;
const ERROR_PAGE = /^http_codes\/\d{3}\.eta$/;

/** The pages that routes name in `view`, whose data is what the action returns. */
export function routeRenders(project: Project, wiring: Wiring, from: string): Render[] {
  const locate = classLocator(project, 'controllers');
  const resultType = ({ controller, alternative, action }: ActionReference): string => {
    const { path, exportName } = locate(controller, alternative);
    if (!isTypeScript(path)) return UNCHECKED;
    return `Types.ResultOf<InstanceType<${typeOfExport(from, path, exportName)}>[${quote(action)}]>`;
  };
  // Boot has reported the mistakes.
  const quiet = { ...wiring, problems: new Problems() };
  return [...wiring.runtime.endpoints.values()].flatMap(({ route, controller, viewFolder }) => {
    const view = resolveView(quiet, route, { controller, viewFolder });
    if (view?.format !== 'html') return [];
    return {
      page: pageName(view, '.eta'),
      layout: view.layout ? `layouts/${view.layout}.eta` : undefined,
      dataType: route.action ? resultType(route.action) : UNCHECKED,
    };
  });
}

/** How the framework itself renders a page, if it does. */
export function builtInRender(page: string): Render[] {
  const kind = ERROR_PAGE.test(page) ? 'error' : HELPER.exec(page)?.[1];
  const layout = kind === 'error' ? 'layouts/default.eta' : undefined;
  return kind ? [{ page, layout, dataType: `Types.BuiltInData['${kind}']` }] : [];
}
