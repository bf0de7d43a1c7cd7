import {
  type DtoDescription,
  describeDto,
  type FieldDescription,
  isDtoClass,
  type RowReference,
  shapeOf,
} from '../../../dto/description.ts';
import { ReferencedRows, type References } from '../../../http/records/referenced-rows.ts';
import type { Request } from '../../../http/request.ts';
import { isModelClass } from '../../../orm/is-model.ts';
import { type Definition, definitionOf } from '../../../orm/model/definition.ts';
import { Query } from '../../../orm/query/query.ts';
import { blankState } from '../../../orm/query/query-state.ts';
import type { Guard } from '../../../routing/guard.ts';
import type { Route } from '../../../routing/route.ts';
import { messageOf } from '../../../support/errors/neuron-error.ts';
import type { Wiring } from '../../wiring.ts';
import { attributeOf, findModel, refuse } from './find-model.ts';

/** The rows behind each `references` of a route's guard. Undefined if it has none. */
export async function resolveReferences(
  wiring: Wiring,
  route: Route,
  guard: Guard | undefined,
): Promise<References | undefined> {
  if (!isDtoClass(guard?.schema)) return undefined;
  const { code, problems } = wiring;
  const { file } = guard.origin;
  const description = describeDto(guard.schema);
  const resolved = new Map<RowReference, ReferencedRows>();
  const declared = problems.attempt(() => [...referencesIn(description, new Set())], { file });
  for (const [name, reference] of declared ?? []) {
    const { model, at = { file } } = reference;
    try {
      const definition =
        typeof model === 'string' ? findModel(await code.classes('models'), model) : modelIn(model);
      if (definition) resolved.set(reference, rowsOf(definition, reference, route, wiring));
    } catch (error) {
      problems.error(at, `field "${name}": ${messageOf(error)}`);
    }
  }
  return resolved.size > 0 ? resolved : undefined;
}

function* referencesIn(
  description: DtoDescription | undefined,
  seen: Set<DtoDescription>,
): Generator<[name: string, RowReference]> {
  if (!description || seen.has(description)) return;
  seen.add(description);
  for (const [name, outermost] of description.fields) {
    let field: FieldDescription = outermost;
    while (field.items) field = field.items;
    if (field.references) yield [name, field.references];
    yield* referencesIn(shapeOf(field), seen);
  }
}

function modelIn(give: () => unknown): Definition {
  const model = give();
  return isModelClass(model)
    ? definitionOf(model)
    : refuse('references() must name a model, as in references(() => User).');
}

function rowsOf(
  definition: Definition,
  { column, label }: RowReference,
  route: Route,
  { extensions }: Wiring,
): ReferencedRows {
  const all = new Query<unknown, unknown>(blankState(definition));
  const limits = extensions.referenceLimits.flatMap((each) => each(definition.model, route) ?? []);
  const rowsFor = (request: Request) =>
    limits.reduce((rows, limit) => rows.scope((each) => each.where(() => limit(request))), all);
  // Never a guess such as an e-mail address, which a form would show to everyone.
  const usual = ['name', 'title'].find((name) =>
    definition.attributes.some(({ property, spec }) => property === name && !spec.hidden),
  );
  return new ReferencedRows(
    rowsFor,
    attributeOf(definition, column),
    attributeOf(definition, label ?? usual ?? column),
  );
}
