import type { CallExpression, Node } from 'typescript/ast';
import type { Problems } from '../../../support/errors/problems.ts';
import { readTextFile } from '../../../support/text/text-file.ts';
import { tidy } from '../../../views/templates/template.ts';
import type { ViewFolder } from '../../../views/view-folder.ts';
import { candidatesFor, layoutCandidates, missingTemplate } from '../../../views/view-names.ts';
import type { Compiler, Syntax } from '../compiler.ts';
import { Overlay, type Span } from '../overlay.ts';
import { nameOf } from '../renders/code-reader.ts';
import type { CallSite } from '../renders/render.ts';
import { templateScript } from './template-script.ts';

/** A template's call of `include` or `layout`. */
export interface TemplateUse {
  readonly kind: 'partial' | 'layout';
  readonly target: string;
  readonly keys: readonly string[];
  readonly call: CallSite;
}

export interface ReadTemplate {
  /** Under the views folder, such as `post/show.eta`. */
  readonly name: string;
  readonly overlay: Overlay;
  /** The type in its `@data` comment. */
  readonly declared: Span | undefined;
  readonly uses: readonly TemplateUse[];
  /** The members of `it` that it names, and those of them that it sets. */
  readonly named: ReadonlySet<string>;
  readonly assigned: ReadonlySet<string>;
}

/** Reads a template that compiles, and reports the partials and layouts that it cannot find. */
export function readTemplate(
  name: string,
  folder: ViewFolder,
  compiler: Compiler,
  problems: Problems,
): ReadTemplate {
  const { syntax } = compiler;
  const file = folder.find(name) ?? name;
  const source = tidy(readTextFile(file));
  const { code, declarations } = templateScript(source, file);
  const overlay = new Overlay(file, source, code);
  const [named, assigned, locals] = [new Set<string>(), new Set<string>(), new Set<unknown>()];
  const calls: CallExpression[] = [];
  compiler.walkScript(code, (node) => {
    const member = memberOfIt(node, syntax);
    if (member !== undefined) named.add(member);
    if (member !== undefined && isAssigned(node, syntax)) assigned.add(member);
    if (isLocal(node, syntax)) locals.add(nameOf(node));
    if (syntax.isCallExpression(node)) calls.push(node);
  });

  const uses = calls.flatMap((call): TemplateUse[] => {
    const helper = syntax.isIdentifier(call.expression) ? call.expression.text : '';
    if ((helper !== 'include' && helper !== 'layout') || locals.has(helper)) return [];
    const kind = helper === 'include' ? 'partial' : 'layout';
    const [written, data] = call.arguments;
    const members = data && syntax.isObjectLiteralExpression(data) ? [...data.properties] : [];
    return literalsIn(written, syntax).flatMap(({ text, at }) => {
      const candidates = (kind === 'layout' ? layoutCandidates : candidatesFor)(text, name);
      const target = candidates.find((each) => folder.find(each) !== undefined)?.normalize();
      if (target === undefined) {
        const likeliest = candidates.at(kind === 'layout' ? 0 : -1) ?? '';
        problems.error(overlay.positionOf(at), missingTemplate(folder, kind, likeliest).message);
        return [];
      }
      const span = data && { start: data.getStart(), end: data.end };
      const site = { overlay, start: call.arguments.pos, nameAt: at, data: span };
      return { kind, target, keys: members.flatMap((each) => nameOf(each) ?? []), call: site };
    });
  });

  const [first] = declarations;
  const declared = first && overlay.positionOf(first.start).line === 1 ? first : undefined;
  for (const { start } of declarations.filter((each) => each !== declared)) {
    const message =
      'A template declares its data once, in a comment that starts on its first line.';
    problems.error(overlay.positionOf(start - '@data'.length), message);
  }
  return { name, overlay, declared, uses, named, assigned };
}

function memberOfIt(node: Node, syntax: Syntax): string | undefined {
  if (!syntax.isPropertyAccessExpression(node)) return undefined;
  const isIt = syntax.isIdentifier(node.expression) && node.expression.text === 'it';
  return isIt ? node.name.text : undefined;
}

function isAssigned(node: Node, { isBinaryExpression, SyntaxKind }: Syntax): boolean {
  if (!isBinaryExpression(node.parent) || node.parent.left !== node) return false;
  const { kind } = node.parent.operatorToken;
  return kind >= SyntaxKind.FirstAssignment && kind <= SyntaxKind.LastAssignment;
}

function isLocal({ kind }: Node, { SyntaxKind }: Syntax): boolean {
  const { VariableDeclaration, BindingElement, Parameter, FunctionDeclaration } = SyntaxKind;
  return [VariableDeclaration, BindingElement, Parameter, FunctionDeclaration].includes(kind);
}

/** The names in `'a'` and in `wide ? 'a' : 'b'`. */
function literalsIn(node: Node | undefined, syntax: Syntax): { text: string; at: number }[] {
  if (!node) return [];
  if (syntax.isConditionalExpression(node)) {
    return [node.whenTrue, node.whenFalse].flatMap((each) => literalsIn(each, syntax));
  }
  const isText = syntax.isStringLiteral(node) || syntax.isNoSubstitutionTemplateLiteral(node);
  return isText ? [{ text: node.text, at: node.getStart() }] : [];
}
