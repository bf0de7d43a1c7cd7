import { compileDto } from '../../dto/compile/compile.ts';
import { isDtoClass } from '../../dto/description.ts';
import type { Wiring } from '../wiring.ts';

/**
 * Compiles the application's DTOs, which finds their last mistakes, and names them to the synth,
 * so that this process can read one that another stored in a session or sent in an event.
 */
export async function prepareDtos({ runtime, schemas, problems }: Wiring): Promise<void> {
  const guards = [...runtime.endpoints.values()].flatMap(({ guard }) => guard ?? []);
  const files = new Map(
    [...(await schemas.exported()), ...guards].map(({ schema, origin }) => [schema, origin.file]),
  );
  for (const [schema, file] of files) {
    if (!isDtoClass(schema)) continue;
    problems.attempt(() => compileDto(schema), { file });
    try {
      runtime.app.synth.register(schema.name, schema);
    } catch {
      // Another type has the name. The synth says so if this DTO is ever stored.
    }
  }
}
