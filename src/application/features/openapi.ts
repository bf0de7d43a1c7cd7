import type { Endpoint } from '../../http/exchange.ts';
import { HttpResponse } from '../../http/response.ts';
import type { DescribedRoute } from '../../openapi/document.ts';
import type { OpenApiDocument } from '../../openapi/document-types.ts';
import type { ResponseDto } from '../../openapi/response-shape.ts';
import { joinPaths } from '../../routing/pattern.ts';
import { type Route, routeLabel } from '../../routing/route.ts';
import type { Wiring } from '../wiring.ts';

// src/openapi is imported on use, so that an application without it does not load it.

/** The actions that serve the document, which does not describe them. */
const ownActions = new WeakSet<object>();

/** Adds the routes of the document and its reference page, if the settings ask for them. */
export async function wireOpenApi(wiring: Wiring): Promise<void> {
  const { enabled, path, reference_path: page, filters } = wiring.settings.section('openapi');
  if (!enabled) return;
  const serve = (route: string, type: string, make: () => Promise<string>): void => {
    let body: Promise<string> | undefined;
    const action = async (): Promise<HttpResponse> => {
      body ??= make();
      return new HttpResponse(200, await body).header('content-type', `${type}; charset=utf-8`);
    };
    ownActions.add(action);
    wiring.app.route({ route, filters }, action);
  };
  serve(path, 'application/json', async () => JSON.stringify(await openApiOf(wiring)));
  if (page === false) return;

  const { referencePage, referenceStyles } = await import('../../openapi/reference-page.ts');
  const styles = joinPaths(page, 'reference.css');
  const link = (to: string): string => wiring.app.urlHelper.pathTo(joinPaths(to));
  const links = { document: link(path), styles: link(styles) };
  serve(page, 'text/html', async () => referencePage(await openApiOf(wiring), links));
  serve(styles, 'text/css', async () => referenceStyles());
}

/** The document of a booted application. */
export async function openApiOf(wiring: Wiring): Promise<OpenApiDocument> {
  const { endpoints, system, requests } = wiring.runtime;
  const { title, description, prefix } = wiring.settings.section('openapi');
  const folder = joinPaths(prefix).replace(/\/?$/, '/');
  const routes: DescribedRoute[] = [];
  for (const { route, guard } of endpoints.values()) {
    if (!`${route.pattern.source}/`.startsWith(folder)) continue;
    if (route.handler && ownActions.has(route.handler)) continue;
    routes.push({ route, guard, responses: await resolveResponses(wiring, route) });
  }
  const { buildDocument } = await import('../../openapi/document.ts');
  const { describeOperation, describeApi } = wiring.extensions;
  const document = buildDocument(routes, {
    info: { title, description, version: wiring.app.version },
    servers: system.url === undefined ? undefined : [{ url: system.url }],
    errorStatus: requests.error_status,
    onOperation(operation, route) {
      for (const describe of describeOperation) describe(operation, route);
    },
  });
  for (const describe of describeApi) describe(document);
  return document;
}

export async function responseShapes(wiring: Wiring, route: Route): Promise<Endpoint['shapes']> {
  if (route.responses.size === 0) return undefined;
  const { responseShape } = await import('../../openapi/response-shape.ts');
  return new Map(
    [...(await resolveResponses(wiring, route))].map(([status, dto]) => [
      status,
      responseShape(dto, `The ${status} response of ${routeLabel(route)}`),
    ]),
  );
}

async function resolveResponses(wiring: Wiring, route: Route): Promise<Map<number, ResponseDto>> {
  const responses = new Map<number, ResponseDto>();
  for (const [status, { name, at }] of route.responses) {
    const [, dto = name, inBrackets] = /^(.*)\[(|page|cursor)\]$/.exec(name) ?? [];
    const found = await wiring.schemas.dto({ name: dto, at }, routeLabel(route));
    const collection = inBrackets as ResponseDto['collection'];
    if (found) responses.set(status, { ...found, collection });
  }
  return responses;
}
