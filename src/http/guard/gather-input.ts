import { type DtoDescription, inputPaths } from '../../dto/description.ts';
import { shapeInput } from '../../dto/validation/form-input.ts';
import type { InputSource, Route } from '../../routing/route.ts';
import { isPlainObject } from '../../support/objects.ts';
import type { Exchange } from '../exchange.ts';
import type { Body } from '../input/body.ts';
import { isForm } from '../input/read-body.ts';
import { malformed, unsupported } from '../input/refusals.ts';

type Values = Record<string, unknown>;

/** Fields that a form sends for the framework, and which no DTO should see. */
const FRAMEWORK_FIELDS = ['_method', 'csrf_token'];

/**
 * Gives the function that collects a request's input: route parameters, over body and uploads, over
 * query. With a DTO's description, it also shapes what came as text.
 */
export function inputGatherer(
  route: Route,
  sources: readonly InputSource[],
  description: DtoDescription | undefined,
): (exchange: Exchange) => unknown {
  const spellings = [...(description?.fields ?? [])].map(([name, field]) =>
    inputPaths(name, field, description).flatMap((path) => (path.length === 1 ? path : [])),
  );
  const isRead = (key: string): boolean => spellings.some((keys) => keys.includes(key));
  // A parameter that only finds the record must not count as an unknown key.
  const takesAll = !description || description.unknownKeys === 'keep';
  const parameters = sources.includes('parameter')
    ? route.pattern.parameters.filter((name) => takesAll || isRead(name))
    : [];
  const dropped = FRAMEWORK_FIELDS.filter((name) => !isRead(name));
  const bodySources = (['post', 'file'] as const).filter((source) => sources.includes(source));
  const takesQuery = sources.includes('query');
  const hasFields = description === undefined || description.fields.size > 0;

  const shape = (input: Values, mode: 'query' | 'form', { runtime }: Exchange): Values =>
    description ? shapeInput(description, input, mode, runtime.requests.max_depth) : input;

  /** The upper source wins a field whichever way either spells it. */
  const overlay = (lower: Values | undefined, upper: Values | undefined): Values | undefined => {
    if (!lower || !upper) return lower ?? upper;
    const merged = { ...lower };
    for (const keys of spellings) {
      if (keys.some((key) => Object.hasOwn(upper, key))) for (const key of keys) delete merged[key];
    }
    return Object.assign(merged, upper);
  };

  return (exchange) => {
    const { body, params } = exchange;
    const query = takesQuery && exchange.search !== '' ? exchange.query : undefined;
    const own =
      parameters.length > 0
        ? Object.fromEntries(parameters.map((name) => [name, params[name]]))
        : undefined;
    const kind = bodySources.length > 0 ? body?.kind : undefined;

    if (kind === 'json' && sources.includes('post')) {
      const json = body?.value;
      if (isPlainObject(json))
        return overlay(
          overlay(query && shape(query, 'query', exchange), json),
          own && shape(own, 'query', exchange),
        );
      if (description) throw malformed('json_object', 'The body must be a JSON object.');
      return json;
    }
    if (kind === 'other' && hasFields)
      throw unsupported(
        'content_type',
        'Send the input as JSON or as a form, and name it in Content-Type.',
      );

    const isSubmitted =
      body && (kind === 'form' || (kind === 'empty' && isWrite(exchange) && isForm(exchange)));
    const fields = isSubmitted ? formFields(body, bodySources, dropped) : undefined;
    const mode = isSubmitted && sources.includes('post') ? 'form' : 'query';
    return shape(overlay(overlay(query, fields), own) ?? {}, mode, exchange);
  };
}

function isWrite({ raw }: Exchange): boolean {
  return raw.method !== 'GET' && raw.method !== 'HEAD';
}

function formFields(
  body: Body,
  sources: readonly ('post' | 'file')[],
  dropped: readonly string[],
): Values {
  const [source] = sources;
  const chosen =
    sources.length === 1 && source
      ? (body.only?.(source) ?? (source === 'post' ? body.value : {}))
      : body.value;
  const fields = { ...(chosen as Values | undefined) };
  for (const name of dropped) delete fields[name];
  return fields;
}
