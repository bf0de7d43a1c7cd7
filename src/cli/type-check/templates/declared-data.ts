import { isTypeScript } from '../../../application/loading/import-module.ts';
import type { Project } from '../../../application/project.ts';
import { importPath } from '../../types/source-text.ts';
import { Overlay, type Span } from '../overlay.ts';
import { blank } from './template-script.ts';

const FRAMEWORK_TYPES = ['Loaded', 'Page', 'SafeHtml', 'WithCount', 'WithExists', 'WithPivot'];

/** Makes a module, to lie at `path`, that exports the type of a `@data` comment as `Data`. */
export type DeclarationWriter = (template: Overlay, type: Span, path: string) => Overlay;

/** A comment has no imports, so models, DTOs and a few of the framework's types need none. */
export async function declarationWriter({ code }: Project): Promise<DeclarationWriter> {
  const classes = [...(await code.classes('models')).all(), ...(await code.classes('dtos')).all()];
  const files = code.files('models').concat(code.files('dtos'));
  const defaults = new Set<unknown>();
  for (const file of files) defaults.add((await code.import(file))?.default);

  const importOf = (name: string, path: string): string[] => {
    const found = classes.find((each) => each.name === name && isTypeScript(each.file.path));
    if (!found && !FRAMEWORK_TYPES.includes(name)) return [];
    const clause = found && defaults.has(found.Class) ? name : `{ ${name} }`;
    const module = found ? importPath(path, found.file.path) : "'neuron-mvc'";
    return [`import type ${clause} from ${module};\n`];
  };
  return ({ file, source }, { start, end }, path) => {
    const type = source.slice(start, end);
    const imports = [...new Set(type.match(/[\p{L}\d_$]+/gu))].flatMap((name) =>
      importOf(name, path),
    );
    return new Overlay(file, source, `${blank(source.slice(0, start))}${type}`).insert(
      start,
      `${imports.join('')}export type Data =`,
    );
  };
}
