import type { JsonSchema } from '../dto/json-schema.ts';
import type { Constraint } from '../routing/constraints.ts';
import type { Guard } from '../routing/guard.ts';
import { INPUT_SOURCES, type Method, type Route } from '../routing/route.ts';
import { snakeCase } from '../support/text/naming.ts';
import type { Components } from './components.ts';
import type { Content, Operation, Parameter } from './document-types.ts';

type Input = Pick<Operation, 'parameters' | 'requestBody'>;

/** OpenAPI says these in other ways, and ignores them as parameters. */
const RESERVED_HEADER = /^(?:accept|content-type|authorization)$/i;

/**
 * Where each field of the guard goes: in the path if that names it, else in the body of a write or
 * the query of a read. `pathNames` are the route's parameters as the document spells them.
 */
export function inputOf(
  { route, guard }: { readonly route: Route; readonly guard: Guard | undefined },
  method: Method,
  pathNames: readonly string[],
  components: Components,
): Input {
  const sources = route.sources ?? guard?.sources ?? INPUT_SOURCES;
  const reference = guard ? components.refer(guard, 'input') : {};
  const whole = components.resolve(reference);
  const fields = new Map(Object.entries(propertiesOf(whole)));
  const required = (whole.required ?? []) as string[];

  const inPath = route.pattern.parameters.map((own, index): Parameter => {
    const readable = sources.includes('parameter') ? [...fields.keys()] : [];
    const key = readable.find((each) => snakeCase(each) === snakeCase(own)) ?? '';
    const schema = fields.get(key) ?? schemaOf(route.where.get(own));
    fields.delete(key);
    return { name: pathNames[index] ?? own, in: 'path', required: true, schema };
  });
  const parameters = [...inPath, ...headerParameters(guard)];
  const takesBody = sources.includes('post') || sources.includes('file');
  const isQuery =
    method === 'GET' || (sources.includes('query') && (method === 'DELETE' || !takesBody));
  if (isQuery && sources.includes('query')) {
    for (const [name, schema] of fields) {
      const isNested = [components.resolve(schema).type].flat().includes('object');
      const style = isNested ? ({ style: 'deepObject', explode: true } as const) : {};
      parameters.push({ name, in: 'query', required: required.includes(name), schema, ...style });
    }
  }
  const isEmpty = whole.properties !== undefined && fields.size === 0;
  if (!guard || isQuery || !takesBody || isEmpty) return { parameters };

  const left = required.filter((name) => fields.has(name));
  const isWhole = fields.size === Object.keys(propertiesOf(whole)).length;
  const schema = isWhole
    ? reference
    : { ...whole, properties: Object.fromEntries(fields), required: left };
  const content = bodyContent(schema, whole, components);
  return { parameters, requestBody: { required: left.length > 0 || !whole.properties, content } };
}

function schemaOf(constraint: Constraint | undefined): JsonSchema {
  if (constraint?.kind === 'integer') return { type: 'integer' };
  if (constraint?.kind === 'uuid') return { type: 'string', format: 'uuid' };
  return { type: 'string', ...(constraint && { pattern: `^(?:${constraint.source})$` }) };
}

function propertiesOf({ properties = {} }: JsonSchema): Record<string, JsonSchema> {
  return properties as Record<string, JsonSchema>;
}

function bodyContent(schema: JsonSchema, whole: JsonSchema, components: Components): Content {
  const json = { 'application/json': { schema } };
  if (!holdsFile(whole, components)) {
    return whole.properties ? { ...json, 'application/x-www-form-urlencoded': { schema } } : json;
  }
  const needsFile = ((whole.required ?? []) as string[]).some(
    (name) => propertiesOf(whole)[name]?.format === 'binary',
  );
  return { 'multipart/form-data': { schema }, ...(needsFile ? {} : json) };
}

function holdsFile(part: unknown, components: Components, seen = new Set<unknown>()): boolean {
  if (typeof part !== 'object' || part === null || seen.has(part)) return false;
  seen.add(part);
  const schema = components.resolve(part as JsonSchema);
  if (schema.format === 'binary') return true;
  return Object.values(schema).some((inner) => holdsFile(inner, components, seen));
}

/** A header is required only if every alternative has it. */
function headerParameters(guard: Guard | undefined): Parameter[] {
  const alternatives = guard?.headers ?? [];
  const rules = alternatives.flat().filter(({ name }) => !RESERVED_HEADER.test(name));
  const names = new Map(rules.map(({ name }) => [name.toLowerCase(), name]));
  return [...names].map(([key, name]) => {
    const own = rules.filter((rule) => rule.name.toLowerCase() === key);
    const isListed = own.every(({ values }) => values.length > 0);
    const values = isListed ? { enum: [...new Set(own.flatMap((rule) => rule.values))] } : {};
    const required = own.length === alternatives.length;
    return { name, in: 'header', required, schema: { type: 'string', ...values } };
  });
}
