import {
  type DtoDescription,
  describeDto,
  type FieldDescription,
  isDtoClass,
  shapeOf,
} from '../../../dto/description.ts';
import type { Endpoint } from '../../../http/exchange.ts';
import { block, propertyName } from '../../types/source-text.ts';

/** Below this many levels any path passes, since a DTO may contain itself. */
const DEEPEST = 3;

/** The source of a type that has, under each route's name, the paths of its form's fields. */
export function formFieldsType(endpoints: Iterable<Endpoint>): string {
  const members = [...endpoints].flatMap(({ route, guard }) => {
    if (route.name === undefined || !isDtoClass(guard?.schema)) return [];
    const paths = pathsIn(describeDto(guard.schema), 1).map((path) => `\`${path}\``);
    return `${propertyName(route.name)}: ${paths.join(' | ') || 'never'};`;
  });
  return block(members);
}

function pathsIn({ fields }: DtoDescription, depth: number): string[] {
  return [...fields].flatMap(([name, field]) =>
    endingsOf(field, depth).map((ending) => name.replace(/[`$\\]/g, '\\$&') + ending),
  );
}

/** `form.field` names a row of a list by its number, and options name all rows without one. */
function endingsOf(field: FieldDescription, depth: number): string[] {
  if (field.type === 'array') {
    const endings = field.items ? endingsOf(field.items, depth) : [''];
    return [...endings, ...endings.map((ending) => `.\${number}${ending}`)];
  }
  const shape = shapeOf(field);
  if (!shape) return [''];
  const paths = depth < DEEPEST ? pathsIn(shape, depth + 1) : [`\${string}`];
  return ['', ...paths.map((path) => `.${path}`)];
}
