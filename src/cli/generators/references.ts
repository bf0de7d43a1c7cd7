import { isModelClass } from '../../orm/is-model.ts';
import { type Definition, definitionOf } from '../../orm/model/definition.ts';
import { didYouMean } from '../../support/errors/suggest.ts';
import { pascalCase } from '../../support/text/naming.ts';
import type { Field } from './fields.ts';
import type { Name } from './names.ts';
import { refuse } from './refuse.ts';
import type { Target } from './target.ts';

/** A model of the application, and where it is declared. */
export interface KnownModel {
  readonly name: string;
  readonly file: string;
  readonly definition: Definition;
}

export interface LinkedField extends Field {
  /** What a reference points to, if there is such a model yet. */
  readonly parent?: KnownModel | 'self';
}

/** References that mean the `User`, where no model has their name. */
export const ROLES_OF_A_USER = ['user', 'author', 'owner', 'creator'];

export async function knownModels(target: Target): Promise<KnownModel[]> {
  const classes = (await target.classes('models')).all();
  return classes
    .filter(({ Class }) => isModelClass(Class))
    .map(({ name, file, Class }) => ({ name, file: file.path, definition: definitionOf(Class) }));
}

/** Finds the model of each reference among the fields of `own`. */
export function linkFields(
  own: Name,
  fields: readonly Field[],
  models: readonly KnownModel[],
): LinkedField[] {
  const find = (name: string) => models.find((model) => pascalCase(model.name) === name);
  return fields.map((field) => {
    if (field.type !== 'references') return field;
    const wanted = (field.target ?? field.name).asClass.pascal;
    // The first row has no other to refer to.
    if (wanted === own.pascal) return { ...field, parent: 'self', optional: true };
    const meansUser = !field.target && ROLES_OF_A_USER.includes(field.name.camel);
    const parent = find(wanted) ?? (meansUser && own.pascal !== 'User' ? find('User') : undefined);
    if (parent) return { ...field, parent };
    // With nothing to choose from, a required one would make every row impossible.
    if (!field.target) return { ...field, optional: true, index: !field.unique };
    const names = models.map(({ name }) => name);
    return refuse(
      `There is no model ${wanted}.${didYouMean(wanted, names) || ' Generate it first.'}`,
    );
  });
}

/** The type of a field's column, which for a reference is that of the other model's key. */
export function storedType({ type, parent }: LinkedField): Field['type'] {
  const key = typeof parent === 'object' ? parent.definition.key.spec.kind : undefined;
  return key === 'uuid' || key === 'string' ? key : type;
}
