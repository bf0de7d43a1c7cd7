import { displayPath } from '../../../support/errors/problems.ts';
import { importPath, propertyName, quote } from '../../types/source-text.ts';
import type { Insert, Overlay } from '../overlay.ts';
import { type CallSite, UNCHECKED } from '../renders/render.ts';
import type { DeclarationWriter } from './declared-data.ts';
import type { ReadTemplate } from './read-template.ts';
import type { TemplateSet } from './template-set.ts';

export interface ModulesInput {
  readonly templates: TemplateSet;
  /** The path of the module that holds the type of each `it`. */
  readonly path: string;
  /** The path of `it-types.ts`. */
  readonly itTypes: string;
  readonly formFields: string;
  /** The names that were shared at boot, and the types that the code shares some with. */
  readonly sharedNames: Iterable<string>;
  readonly sharedTypes: ReadonlyMap<string, readonly string[]>;
  readonly writeDeclaration: DeclarationWriter;
}

/**
 * Makes each template a module of JavaScript whose `it` has a type, and puts a check into each
 * call that uses a template with declared data.
 */
export class TemplateModules {
  /** By the path at which the compiler finds each. */
  readonly overlays = new Map<string, Overlay>();
  readonly #input: ModulesInput;
  readonly #lines: string[];
  readonly #importers = new Set<Overlay>();

  constructor(input: ModulesInput) {
    const { templates, path, itTypes, formFields, sharedNames, sharedTypes } = input;
    this.#input = input;
    const inferred = objectType(sharedTypes.keys(), (name) => sharedTypes.get(name)?.join(' | '));
    const typed = `Types.Over<Types.CoreValues<FormFields>, Types.ViewValues>`;
    this.#lines = [
      `import type * as Types from ${importPath(path, itTypes)};`,
      'export declare const helpers: Types.Helpers, nothing: never;',
      'export declare const partial: Types.Inherit, layout: Types.Inherit<{ content: never }>;',
      `interface FormFields ${formFields}`,
      `type Shared = Types.Over<Types.Over<${objectType(sharedNames)}, ${typed}>, ${inferred}>;`,
    ];
    for (const template of templates.all) this.#addTemplate(template);
    for (const template of templates.all) this.#checkUses(template);
    this.#checkRenders();
  }

  /** The source of the module at `path`. */
  get types(): string {
    return this.#lines.join('\n');
  }

  #addTemplate(template: ReadTemplate): void {
    const { overlay, declared } = template;
    const id = this.#idOf(template);
    if (declared) {
      const path = `${overlay.file}.data.mts`;
      this.overlays.set(path, this.#input.writeDeclaration(overlay, declared, path));
      this.#lines.push(
        `type Data${id} = import(${importPath(this.#input.path, path)}).Data;`,
        `export declare const use${id}: Types.Use<Data${id}>;`,
      );
    }
    this.#lines.push(`export type It${id} = ${this.#itType(template)};`);
    overlay.insert(
      0,
      `// @ts-check\n/** @param {__check.It${id}} it */\nexport default function (it) {\n`,
      'const { include, layout, block, capture, output, markdown } = __check.helpers; {\n',
    );
    this.#importInto(overlay.append('}}'));
    this.overlays.set(`${overlay.file}.mjs`, overlay);
  }

  #itType(template: ReadTemplate): string {
    const { templates } = this.#input;
    const renders = templates.rendersOf(template);
    const layouts = templates.layoutsOf(template).filter(({ declared }) => declared);
    const wanted = layouts.map((layout) => `Data${this.#idOf(layout)}`).join(' & ') || '{}';
    const set = objectType(
      template.assigned,
      (name) => `Types.Settable<${wanted}, ${quote(name)}>`,
    );
    const added = objectType(renders.flatMap(({ adds = [] }) => adds));
    const content = templates.isUsedAs('layout', template) ? '{ content: Types.Markup }' : '{}';
    const below = `Types.Over<Types.Over<Shared, ${added} & ${set}>, ${content}>`;
    if (template.declared) return `Types.It<${below}, Data${this.#idOf(template)}>`;

    const dataTypes = [...new Set(renders.map(({ dataType }) => dataType))];
    const isKnown =
      dataTypes.length > 0 &&
      !dataTypes.includes(UNCHECKED) &&
      !templates.isUsedAs('partial', template);
    if (isKnown) return `Types.It<${below}, ${dataTypes.join(' | ')}>`;
    return `Types.Open<Types.Over<${below}, ${objectType(templates.handedTo(template))}>>`;
  }

  #checkUses({ uses, named }: ReadTemplate): void {
    const members = [...named].map((name) => `${name}: it.${name}`).join(', ');
    for (const { kind, target, call } of uses) {
      this.#checkCall(call, target, `__check.${kind}(it, { ${members} })`);
    }
  }

  #checkRenders(): void {
    const { templates } = this.#input;
    for (const { page, layout, adds = [], call } of templates.renders) {
      if (!call) continue;
      const besides = (names: readonly string[]): string => {
        const name = `besides${this.#lines.length}`;
        this.#lines.push(`export declare const ${name}: Types.Over<Shared, ${objectType(names)}>;`);
        return `__check.${name}`;
      };
      const set = templates.get(page)?.assigned ?? [];
      this.#checkCall(call, page, besides(adds));
      this.#checkCall(call, layout, besides([...adds, ...set, 'content']));
    }
  }

  /** In the call itself, where its literals and narrowed types are as the compiler sees them. */
  #checkCall(call: CallSite, target: string | undefined, besides: string): void {
    const template = this.#input.templates.get(target);
    if (!template?.declared) return;
    const { overlay, start, nameAt: at, data } = call;
    const heading = `The data does not fit ${displayPath(template.overlay.file)}:`;
    const inserts: Insert[] = [
      `__check.use${this.#idOf(template)}(`,
      data ? { copy: data, heading } : '{}',
      ')(',
      // An error in the argument as a whole stands at its first character.
      { text: besides.slice(0, 1), at, heading },
      `${besides.slice(1)}) ? __check.nothing : `,
    ];
    this.#importInto(overlay.insert(start, ...inserts));
  }

  #importInto(overlay: Overlay): void {
    if (this.#importers.has(overlay)) return;
    this.#importers.add(overlay);
    overlay.append(`import * as __check from ${importPath(overlay.file, this.#input.path)};`);
  }

  #idOf(template: ReadTemplate): number {
    return this.#input.templates.all.indexOf(template);
  }
}

function objectType(
  names: Iterable<string>,
  typeOf: (name: string) => string | undefined = () => UNCHECKED,
): string {
  const members = [...new Set(names)].map((name) => `${propertyName(name)}: ${typeOf(name)};`);
  return `{ ${members.join(' ')} }`;
}
