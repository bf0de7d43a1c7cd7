import { compileDto } from '../../dto/compile/compile.ts';
import { isDtoClass } from '../../dto/description.ts';
import type { NamedSchema } from '../../routing/guard.ts';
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
  for (const [schema, file] of files) {
    if (!isDtoClass(schema)) continue;
    problems.attempt(() => compileDto(schema), { file });
    try {
      synth.register(schema.name, schema);
    } catch {
      // Another type has the name. The synth says so if this DTO is ever stored.
    }
  }
}
