import type { CallExpression, Expression, Node } from 'typescript/ast';
import type { Checker, Project, Type } from 'typescript/sync';
import { isTypeScript } from '../../../application/loading/import-module.ts';
import { importPath } from '../../types/source-text.ts';
import { type Compiler, walk } from '../compiler.ts';
import type { Overlay } from '../overlay.ts';
import type { MethodPlace } from './controller-folders.ts';
import { UNCHECKED } from './render.ts';

export interface MethodCall {
  readonly node: CallExpression;
  readonly name: Node;
  /** With the class or interface that declares it: `Base.renderHtml`. */
  readonly method: string;
  /** Undefined unless it is called on `this`. */
  readonly place: MethodPlace | undefined;
}

/** Asks the compiler about the calls in one of the application's files. */
export class CodeReader {
  readonly overlay: Overlay;
  readonly #compiler: Compiler;
  readonly #project: Project;
  readonly #checker: Checker;
  readonly #importer: string;
  #exported = 0;

  /** `importer` is the module that will name the types which this file is made to export. */
  constructor(compiler: Compiler, project: Project, overlay: Overlay, importer: string) {
    this.overlay = overlay;
    this.#compiler = compiler;
    this.#project = project;
    this.#checker = project.checker;
    this.#importer = importer;
  }

  callsOf(names: ReadonlySet<string>): MethodCall[] {
    const { syntax } = this.#compiler;
    const calls: MethodCall[] = [];
    const file = this.#project.program.getSourceFile(this.overlay.file);
    if (!file) return [];
    walk(file, (node) => {
      if (!syntax.isCallExpression(node) || !syntax.isPropertyAccessExpression(node.expression))
        return;
      const { name, expression } = node.expression;
      if (!names.has(name.text)) return;
      const owner = this.#checker.getSymbolAtLocation(name)?.declarations[0]?.resolve()?.parent;
      const { ThisKeyword, SuperKeyword } = syntax.SyntaxKind;
      const isOwn = expression.kind === ThisKeyword || expression.kind === SuperKeyword;
      const place = isOwn ? this.#placeOf(node) : undefined;
      calls.push({ node, name, method: `${nameOf(owner)}.${name.text}`, place });
    });
    return calls;
  }

  /** The strings that an expression can be, `absent` for undefined. Undefined if it can be any. */
  choices(node: Expression | undefined, absent?: string): string[] | undefined {
    const orAbsent = absent === undefined ? [] : [absent];
    if (!node) return orAbsent;
    const { Null, Undefined } = this.#compiler.library.TypeFlags;
    const type = this.#checker.getTypeAtLocation(node);
    const choices: string[] = [];
    for (const member of type.isUnionType() ? type.getTypes() : [type]) {
      if (member.isStringLiteralType()) choices.push(member.value);
      else if (member.flags & Undefined) choices.push(...orAbsent);
      else if (!(member.flags & Null)) return undefined;
    }
    return choices;
  }

  /** The values of an object that is written out, by key. Undefined if a spread may hide some. */
  members(node: Expression | undefined): Map<string, Expression> | undefined {
    const { syntax } = this.#compiler;
    if (!node || !syntax.isObjectLiteralExpression(node)) return undefined;
    const members = new Map<string, Expression>();
    for (const member of node.properties) {
      const key = nameOf(member);
      if (key === undefined) return undefined;
      if (syntax.isPropertyAssignment(member)) members.set(key, member.initializer);
      if (syntax.isShorthandPropertyAssignment(member)) members.set(key, member.name as Expression);
    }
    return members;
  }

  keysOf(data: Expression | undefined): string[] {
    const properties = data ? this.#checker.getTypeAtLocation(data).getProperties() : [];
    return properties.map(({ name }) => name);
  }

  dataType(data: Expression | undefined): string {
    if (!data) return '{}';
    const type = this.#checker.getTypeAtLocation(data);
    const isVague = type.flags & this.#compiler.library.TypeFlags.NonPrimitive;
    return isVague ? UNCHECKED : this.#export(this.#checker.getNonNullableType(type), data);
  }

  /** A shared `'light'` is a string, since it may be shared again as another. */
  valueType(value: Expression): string {
    const type = this.#checker.getTypeAtLocation(value);
    return this.#export(
      type.isLiteralType() ? this.#checker.getBaseTypeOfLiteralType(type) : type,
      value,
    );
  }

  /**
   * No module can name the type of an expression inside another's function, so it is written out
   * at the end of its own file. A part that has no name there is an error, and so goes unchecked.
   */
  #export(type: Type, node: Node): string {
    if (!isTypeScript(this.overlay.file)) return UNCHECKED;
    const flags = this.#compiler.library.TypeFormatFlags;
    const format = flags.NoTruncation | flags.UseFullyQualifiedType | flags.UseStructuralFallback;
    const name = `__Type${++this.#exported}`;
    const widened = this.#checker.getWidenedType(type);
    const text = this.#checker.typeToString(widened, node.getSourceFile(), format);
    this.overlay.append(`export type ${name} = ${text};`);
    return `import(${importPath(this.#importer, this.overlay.file)}).${name}`;
  }

  #placeOf(call: Node): MethodPlace | undefined {
    const { syntax } = this.#compiler;
    for (let member = call; member.parent; member = member.parent) {
      if (!syntax.isClassDeclaration(member.parent) && !syntax.isClassExpression(member.parent))
        continue;
      return { file: this.overlay.file, className: nameOf(member.parent), method: nameOf(member) };
    }
    return undefined;
  }
}

export function nameOf(declaration: Node | undefined): string | undefined {
  return (declaration as { name?: { text?: string } } | undefined)?.name?.text;
}
