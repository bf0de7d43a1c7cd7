import type { GeneratorFiles } from '../../application/plugins/generator.ts';
import { didYouMean } from '../../support/errors/suggest.ts';
import { pascalCase } from '../../support/text/naming.ts';
import { specifier } from '../generators/files/imports.ts';
import { render } from '../generators/files/template.ts';
import { checkClassName, checkVariableName, parseName } from '../generators/names.ts';
import { knownModels } from '../generators/references.ts';
import { quoted, refuse } from '../generators/refuse.ts';
import type { Target } from '../generators/target.ts';

/** What a plugin's generator sees of its target. */
export function generatorFiles(target: Target): GeneratorFiles {
  const { plan } = target;
  return {
    name(typed, kind) {
      const name = parseName(typed, kind);
      checkClassName(name, kind);
      checkVariableName(name, kind);
      return name;
    },
    async model(typed) {
      const models = await knownModels(target);
      const found = models.find(({ name }) => pascalCase(name) === pascalCase(typed));
      const hint =
        didYouMean(
          typed,
          models.map(({ name }) => name),
        ) || ' Generate it first.';
      return found ?? refuse(`There is no model ${quoted(typed)}.${hint}`);
    },
    specifier,
    app: (...path) => target.app(...path),
    config: (...path) => target.config(...path),
    view: (...path) => target.view(...path),
    test: (...path) => target.test(...path),
    create: (path, content) => plan.create(path, content),
    ensure: (path, content) => plan.ensure(path, content),
    render,
    turnOn: (...plugins) => target.turnOn(...plugins),
    note: (text) => void plan.notes.push(text),
  };
}
