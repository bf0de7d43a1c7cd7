import { isData, type RouteView } from '../../http/action.ts';
import { type Route, routeLabel } from '../../routing/route.ts';
import { didYouMean } from '../../support/errors/suggest.ts';
import { snakeCase } from '../../support/text/naming.ts';
import type { Wiring } from '../wiring.ts';
import type { ResolvedAction } from './resolve-action.ts';

const PAGE_FORMATS = ['html', 'markdown'] as const;

/** The view that a route's `view` or `response` names, checked against the views folder. */
export function resolveView(
  { runtime: { views }, problems }: Wiring,
  route: Route,
  action: Omit<ResolvedAction, 'run'>,
): RouteView | undefined {
  const { view, response, layout } = route;
  const reference = view ?? response;
  if (!reference) return undefined;
  const report = ({ at }: typeof reference, message: string): undefined => {
    problems.error(at, `${routeLabel(route)}: ${message}`);
  };
  const { controller, viewFolder: folder } = action;
  if (response && !views.hasType(response.name)) {
    return report(
      response,
      `there is no view type "${response.name}".${didYouMean(response.name, views.typeNames())}`,
    );
  }
  const formats = PAGE_FORMATS.filter((format) => !response || response.name === format);
  if (response && formats.length === 0) {
    if (view) return report(view, `the view type "${response.name}" takes no "view".`);
    return {
      format: response.name,
      folder,
      controller,
      takes: response.isDefault ? isData : undefined,
    };
  }

  const written = view?.name ?? snakeCase(route.action?.action ?? '');
  const [, name = '', extension] = /^(.*?)(?:\.(eta|md))?$/s.exec(written) ?? [];
  const pages = name.startsWith('/')
    ? [name]
    : [...(folder ? [`/${folder}/${name}`] : []), `/${name}`];
  const candidates = pages
    .flatMap((page) => formats.map((format) => ({ page, format })))
    .filter(({ format }) => !extension || (extension === 'md') === (format === 'markdown'));
  const existing = candidates.find(({ page, format }) => views.exists(page, format));
  // Under a default, an action that redirects or renders by itself needs no page.
  const found =
    existing ??
    candidates.find(
      ({ format }) => response?.isDefault || (format === 'html' && views.takesAnyPage),
    );
  if (!found) {
    return report(
      reference,
      `there is no view "${written}". Create ${pages[0]?.slice(1)}.${extension ?? 'eta'} in the views folder.`,
    );
  }
  const hasLayout = (name: string): boolean =>
    (found.format === 'html' && views.takesAnyPage) || views.exists(`layouts/${name}`);
  if (layout && !hasLayout(layout.name)) {
    return report(
      layout,
      `there is no layout "${layout.name}". Create layouts/${layout.name}.eta in the views folder.`,
    );
  }
  const usual = hasLayout('default') ? 'default' : null;
  return {
    ...found,
    folder,
    controller,
    takes: response?.isDefault
      ? (result) => isData(result) || (result === undefined && existing !== undefined)
      : undefined,
    layout: layout === undefined ? usual : (layout?.name ?? null),
  };
}
