import type { Invocation, Options } from '../lifecycle/command-line.ts';
import type { CommandDeclaration } from './command.ts';

/** A name in each of its spellings, as for `Admin/BlogPost`. */
export interface GeneratedName {
  /** `BlogPost` */
  readonly pascal: string;
  /** `blogPost` */
  readonly camel: string;
  /** `blog_post` */
  readonly snake: string;
  /** `Blog post` */
  readonly title: string;
  /** `admin/blog-post` */
  readonly path: string;
  /** `admin/blog_post` */
  readonly viewFolder: string;
}

/** A text that generated code shows a visitor. */
export interface GeneratedText {
  /** `post.created` */
  readonly key: string;
  /** With `{name}` for each of the values. */
  readonly english: string;
  /** The source of an expression for each name. */
  readonly values?: Readonly<Record<string, string>>;
  /** The key that it has in every application, where `key` holds a name: `scaffold.created`. */
  readonly like?: string;
  /** The variable at hand, `it` or `request`. There is none for a text that the framework looks up. */
  readonly scope?: string;
}

/** What a generator wants to write. Nothing touches the disk unless all of it can be written. */
export interface GeneratorFiles {
  /** Refuses a name that could not be a file, a class and a variable. `kind` is as `a job`. */
  name(typed: string, kind: string): GeneratedName;
  /** The class and file of one of the application's models. Refuses a name that none has. */
  model(typed: string): Promise<{ readonly name: string; readonly file: string }>;
  /** What `file` writes to import `source`: `../models/post.ts`. */
  specifier(file: string, source: string): string;
  /** A path under `app/`. The next three are its like. */
  app(...path: string[]): string;
  config(...path: string[]): string;
  view(...path: string[]): string;
  test(...path: string[]): string;
  /** A file that must not exist with other content, unless `--force` is given. */
  create(path: string, content: string): void;
  /** A file that is left alone if it exists. */
  ensure(path: string, content: string): void;
  /** Sets one value in a YAML file, and leaves its other lines as they are. */
  setInYaml(path: string, keys: readonly string[], value: unknown): void;
  /** Renders an Eta template whose tags are `[%` and `%]`. Nothing is escaped. It has `words`. */
  render(template: URL, values?: object): string;
  /** Adds plugins to `system.plugins`, where they are not on yet. */
  turnOn(...plugins: string[]): void;
  /** A line for the user to read afterwards. */
  note(text: string): void;
}

export interface PluginGenerator<O extends Options = Options> extends CommandDeclaration<O> {
  run(invocation: Invocation<O> & { readonly files: GeneratorFiles }): unknown;
}

/**
 * A command that writes files. It gets `--force` and `--dry-run`, and boots nothing.
 *
 * ```ts
 * generator({
 *   description: 'Write a report',
 *   arguments: '<name>',
 *   run({ args: [typed = ''], files }) {
 *     const name = files.name(typed, 'a report');
 *     files.create(files.app('reports', `${name.path}.ts`), `export default '${name.title}';\n`);
 *   },
 * });
 * ```
 */
export function generator<const O extends Options>(
  declaration: PluginGenerator<O>,
): PluginGenerator<O> {
  return declaration;
}
