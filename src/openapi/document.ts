import type { Guard } from '../routing/guard.ts';
import { formatPattern, type Pattern } from '../routing/pattern.ts';
import type { Method, Route } from '../routing/route.ts';
import { statusTitle } from '../support/errors/http-error.ts';
import { snakeCase } from '../support/text/naming.ts';
import { collectionSchema } from './collections.ts';
import { Components, PROBLEM_REFERENCE } from './components.ts';
import type { Content, OpenApiDocument, Operation } from './document-types.ts';
import { inputOf } from './operation-input.ts';
import type { ResponseDto } from './response-shape.ts';

export interface DescribedRoute {
  readonly route: Route;
  readonly guard: Guard | undefined;
  readonly responses: ReadonlyMap<number, ResponseDto>;
}

interface Context extends Pick<OpenApiDocument, 'info' | 'servers'> {
  /** The status of invalid input. */
  readonly errorStatus: number;
  /** May change each operation. */
  onOperation(operation: Operation, route: Route): void;
}

const PROBLEM: Content = { 'application/problem+json': { schema: PROBLEM_REFERENCE } };

const MEDIA_TYPES: Readonly<Record<string, string>> = {
  html: 'text/html',
  markdown: 'text/html',
  json: 'application/json',
  xml: 'application/xml',
};

export function buildDocument(
  routes: readonly DescribedRoute[],
  { info, servers, errorStatus, onOperation }: Context,
): OpenApiDocument {
  const components = new Components();
  const paths: OpenApiDocument['paths'] = {};
  const patterns = new Map<string, Pattern>();
  const ids = new Set<string>();
  for (const described of routes) {
    const { route } = described;
    // OpenAPI refuses two paths that differ only in the names of their parameters.
    const shape = formatPattern(route.pattern, () => '{}');
    const pattern = patterns.get(shape) ?? route.pattern;
    patterns.set(shape, pattern);
    const path = formatPattern(pattern, ({ name }) => `{${name}}`);
    for (const method of route.methods) {
      const { parameters, requestBody } = inputOf(
        described,
        method,
        pattern.parameters,
        components,
      );
      const operation: Operation = {
        operationId: takeId(route, method, ids),
        summary: route.description,
        tags: tagsOf(route),
        parameters: parameters?.length ? parameters : undefined,
        requestBody,
        responses: responsesOf(described, errorStatus, components),
      };
      onOperation(operation, route);
      paths[path] = { ...paths[path], [method.toLowerCase()]: operation };
    }
  }
  return { openapi: '3.1.0', info, servers, paths, components: { schemas: components.schemas } };
}

function takeId({ name, pattern }: Route, method: Method, taken: Set<string>): string {
  let id = name ?? snakeCase(`${method.toLowerCase()} ${pattern.source}`);
  while (taken.has(id)) id += `_${method.toLowerCase()}`;
  taken.add(id);
  return id;
}

function tagsOf({ action }: Route): string[] | undefined {
  const name = action?.controller
    .replace(/^.*\bControllers[\\/]/, '')
    .replace(/(?<=.)Controller$/, '');
  return name === undefined ? undefined : [name];
}

function responsesOf(
  { route, guard, responses }: DescribedRoute,
  errorStatus: number,
  components: Components,
): Operation['responses'] {
  const all: Operation['responses'] = {};
  if (![...responses.keys()].some((status) => status < 400)) {
    const named = route.response?.isDefault ? undefined : route.response?.name;
    const type = MEDIA_TYPES[named ?? (route.view ? 'html' : '')];
    // Without a declaration, only the action knows its status and type.
    all[type ? 200 : '2XX'] = { description: 'Success', content: { [type ?? '*/*']: {} } };
  }
  if (guard && (route.throwOnError ?? guard.throwOnError ?? true)) {
    all[errorStatus] = { description: 'The request is not valid', content: PROBLEM };
  }
  for (const [status, dto] of responses) {
    const item = components.refer(dto, 'output');
    const schema = dto.collection === undefined ? item : collectionSchema(dto.collection, item);
    const content = { 'application/json': { schema }, ...(status >= 400 ? PROBLEM : {}) };
    all[status] = { description: statusTitle(status), content };
  }
  return { ...all, default: { description: 'An error', content: PROBLEM } };
}
