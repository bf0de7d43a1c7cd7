import type { ColumnKind } from '../../orm/columns/column.ts';
import { text } from '../../orm/migrations/source/literals.ts';
import type { Attribute } from '../../orm/model/attribute.ts';
import { humanize } from '../../support/text/naming.ts';
import { isAttachment } from './field-types.ts';
import type { Field } from './fields.ts';
import { type Imported, importsOf } from './files/imports.ts';
import { render } from './files/template.ts';
import { Name } from './names.ts';
import type { KnownModel } from './references.ts';
import type { Target } from './target.ts';

// biome-ignore lint/suspicious/noTemplateCurlyInString: this is source text for the factory
const COUNT = '${count}';

/** Source text. Most differ from call to call, so that a unique column takes them. */
const MADE_UP: Partial<Record<ColumnKind, string>> = {
  integer: 'count',
  bigint: 'count',
  float: 'count',
  decimal: 'count',
  boolean: 'false',
  uuid: 'crypto.randomUUID()',
  password: "'correct horse battery staple'",
  date: `\`\${2000 + count}-01-01\``,
  datetime: 'new Date(Date.UTC(2000, 0, count))',
  json: '{}',
  time: "'09:00:00'",
  binary: 'Buffer.from(String(count))',
  array: '[]',
};

/** `createPost`, in `test/factories/post.ts`. */
export function factoryOf(target: Target, model: Pick<KnownModel, 'name'>): Imported {
  const { pascal, kebab } = new Name(model.name);
  return { name: `create${pascal}`, file: target.test('factories', `${kebab}.ts`) };
}

/** Writes the factory of a model, and of each model that it refers to and that has none. */
export function planFactory(
  target: Target,
  model: KnownModel & { readonly fields?: readonly Field[] },
  others: readonly KnownModel[],
  how: 'create' | 'ensure' = 'create',
): void {
  const { file } = factoryOf(target, model);
  const imported: Imported[] = [model];
  const parents = new Set<KnownModel>();
  const entries = model.definition.attributes.flatMap((attribute) => {
    const { property } = attribute;
    const parent = parentOf(attribute, others);
    if (parent) parents.add(parent);
    if (!needsValue(attribute) || attribute === model.definition.tenant) return [];
    const field = model.fields?.find((each) => each.property === property);
    if (field ? isAttachment(field) : attribute.spec.keeper)
      return { property, value: "new File(['Some text'], 'notes.txt')" };
    if (!parent) return { property, value: madeUp(attribute) };
    const factory = factoryOf(target, parent);
    imported.push(factory);
    const key = parent.definition.key.property;
    return { property, value: `values.${property} ?? (await ${factory.name}()).${key}` };
  });
  const source = render('single/factory.ts', {
    name: new Name(model.name),
    className: model.name,
    imports: importsOf(file, imported),
    entries,
    counts: entries.some(({ value }) => /\bcount\b/.test(value)),
  });
  target.plan[how](file, source);
  for (const parent of parents) {
    if (!target.plan.files.has(factoryOf(target, parent).file)) {
      planFactory(target, parent, others, 'ensure');
    }
  }
}

function needsValue({ spec, isLeftToDatabase }: Attribute): boolean {
  if (isLeftToDatabase) return false;
  return !(spec.primary || spec.nullable || spec.guarded) && spec.default === undefined;
}

export function parentOf(
  { spec }: Attribute,
  models: readonly KnownModel[],
): KnownModel | undefined {
  const target = spec.references?.target;
  const wanted: unknown = typeof target === 'function' ? target() : target?.split('.')[0];
  return models.find(({ definition }) =>
    [definition.model, definition.table].includes(wanted as string),
  );
}

function madeUp({ property, name, spec }: Attribute): string {
  if (spec.values) return text(spec.values[0] ?? '');
  if (/(?:^|_)email$/.test(name)) return `\`person${COUNT}@example.com\``;
  return MADE_UP[spec.kind] ?? `\`${humanize(property)} ${COUNT}\``;
}
