import { compileDto } from '../../dto/compile/compile.ts';
import { type DtoDescription, describeDto, isDtoClass, shapeOf } from '../../dto/description.ts';
import { KNOWN_TYPES, matchesType } from '../../dto/uploads/media-type.ts';
import type { NamedSchema } from '../../routing/guard.ts';
import { didYouMean } from '../../support/errors/suggest.ts';
import type { Extensible } from '../wiring.ts';

/**
 * Compiles the application's DTOs, which finds their last mistakes, and names them to the synth,
 * so that this process can read one that another stored in a session or sent in an event.
 */
export async function prepareDtos(
  { synth, schemas, problems }: Extensible,
  guards: readonly NamedSchema[],
): Promise<void> {
  const files = new Map(
    [...(await schemas.exported()), ...guards].map(({ schema, origin }) => [schema, origin.file]),
  );
  const seen = new Set<DtoDescription>();
  for (const [schema, file] of files) {
    if (!isDtoClass(schema)) continue;
    if (problems.attempt(() => compileDto(schema), { file })) {
      for (const mistake of unknownTypes(describeDto(schema), seen))
        problems.warn({ file }, mistake);
    }
    try {
      synth.register(schema.name, schema);
    } catch {
      // Another type has the name. The synth says so if this DTO is ever stored.
    }
  }
}

/** An upload's type is judged by its content, so one that is never recognised lets nothing pass. */
function* unknownTypes(
  shape: DtoDescription | undefined,
  seen: Set<DtoDescription>,
): Generator<string> {
  if (!shape || seen.has(shape)) return;
  seen.add(shape);
  for (let [name, field] of shape.fields) {
    while (field.items) field = field.items;
    for (const type of field.types ?? []) {
      if (KNOWN_TYPES.some((known) => matchesType(known, [type]))) continue;
      const advice =
        didYouMean(type, KNOWN_TYPES) ||
        ' Allow application/octet-stream, application/zip or text/plain, and check the file yourself.';
      yield `the field "${name}" allows ${type}, which no upload is recognised as.${advice}`;
    }
    yield* unknownTypes(shapeOf(field), seen);
  }
}
