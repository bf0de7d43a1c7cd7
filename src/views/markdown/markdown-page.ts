import { toValue, type YamlNode } from '../../support/yaml/node.ts';
import { parseYaml } from '../../support/yaml/read-yaml.ts';
import { loadMarked } from '../libraries.ts';

const FRONT_MATTER = /^---[ \t]*\n(?:[\s\S]*?\n)??(?=---[ \t]*(?:\n|$))/;
/** Blanks at the end of a line, but for the two or more spaces that ask for a line break. */
const TRAILING_BLANKS = /(?<![ \t])(?! {2,}\n[ \t]*\S)[ \t]+$/gm;

/** A `.md` file of the application. Its author is trusted, so it may hold HTML. */
export class MarkdownPage {
  readonly #frontMatter: YamlNode | undefined;
  readonly #text: string;
  #html: string | undefined;

  constructor(source: string, file: string) {
    // The opening `---` is valid YAML, so parsing it too keeps the line numbers true.
    const [head] = FRONT_MATTER.exec(source) ?? [];
    const node = head === undefined ? undefined : parseYaml(head, file);
    // Prose between two rules is no front matter.
    const isProse = node?.kind === 'list' || (node?.kind === 'scalar' && node.value !== null);
    const text = head === undefined || isProse ? source : source.slice(head.length + '---'.length);
    this.#frontMatter = node?.kind === 'map' ? node : undefined;
    this.#text = text.replace(TRAILING_BLANKS, '');
  }

  /** A new copy each time, which a layout may change. */
  data(): unknown {
    return this.#frontMatter && toValue(this.#frontMatter);
  }

  /** With `remember`, the conversion is kept even when a personal layout keeps the page uncached. */
  html(remember: boolean): string {
    if (!remember) return this.#convert();
    this.#html ??= this.#convert();
    return this.#html;
  }

  #convert(): string {
    const { Lexer, Parser, getDefaults } = loadMarked();
    // Not the `marked` function, whose options belong to the whole process.
    return Parser.parse(Lexer.lex(this.#text, getDefaults()), getDefaults());
  }
}
