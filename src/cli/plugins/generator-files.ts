import type { GeneratorFiles } from '../../application/plugins/generator.ts';
import { didYouMean } from '../../support/errors/suggest.ts';
import { pascalCase } from '../../support/text/naming.ts';
import { setInYaml } from '../generators/files/edit-yaml.ts';
import { specifier } from '../generators/files/imports.ts';
import { render } from '../generators/files/template.ts';
import { checkClassName, checkVariableName, parseName } from '../generators/names.ts';
import { knownModels } from '../generators/references.ts';
import { quoted, refuse } from '../generators/refuse.ts';
import type { Target } from '../generators/target.ts';
import { Words } from '../generators/words.ts';

/** The texts of what is generated for this target, as its plugins want them. */
export function wordsOf(target: Target): Words {
  const { plugins, settings, configDir } = target.project;
  const keeper = plugins.all.find(({ generatedText }) => generatedText);
  const keep = keeper?.generatedText;
  if (!keep) return new Words();
  const section = settings.section(keeper.name) as never;
  const project = { settings: section, configDir, files: generatorFiles(target) };
  return new Words((text) => keep(text, project));
}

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
    setInYaml: (path, keys, value) => plan.edit(path, (text) => setInYaml(text, keys, value)),
    render: (template, values) => render(template, { words: wordsOf(target), ...values }),
    turnOn: (...plugins) => target.turnOn(...plugins),
    note: (text) => void plan.notes.push(text),
  };
}
