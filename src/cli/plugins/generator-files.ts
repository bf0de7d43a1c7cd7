import type { GeneratorFiles } from '../../application/plugins/generator.ts';
import { render } from '../generators/files/template.ts';
import { checkClassName, checkVariableName, parseName } from '../generators/names.ts';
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
