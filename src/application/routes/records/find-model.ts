import { isModelClass } from '../../../orm/is-model.ts';
import type { Attribute } from '../../../orm/model/attribute.ts';
import { type Definition, definitionOf } from '../../../orm/model/definition.ts';
import { NeuronError } from '../../../support/errors/neuron-error.ts';
import { didYouMean } from '../../../support/errors/suggest.ts';
import { ambiguity, type ClassIndex } from '../../loading/class-index.ts';

/** The model that YAML names. Undefined if its file failed to load, which is reported already. */
export function findModel(models: ClassIndex, name: string): Definition | undefined {
  const [found, ...others] = models.find(name).filter(({ Class }) => isModelClass(Class));
  if (found && others.length > 0) refuse(ambiguity(name, [found, ...others]));
  if (found) return definitionOf(found.Class);
  if (models.failedToLoad(name)) return undefined;
  const hint = didYouMean(name, models.references());
  return refuse(`no file under app/models exports the model "${name}".${hint}`);
}

/** With no `column`, the primary key. */
export function attributeOf(definition: Definition, column: string | undefined): Attribute {
  if (column === undefined) {
    if (definition.keys.length === 1) return definition.key;
    refuse(`${definition.name} has no key of one column. Name a "column" to find it by.`);
  }
  return definition.attribute(column) ?? refuse(definition.noSuchColumn(column));
}

export function refuse(message: string): never {
  throw new NeuronError('E_INVALID_ROUTE', message);
}
