import type { Token, Tokens } from 'marked';
import { toValue, type YamlNode } from '../../support/yaml/node.ts';
import { loadMarked } from '../libraries.ts';
import { splitFrontMatter } from './front-matter.ts';

/** Blanks at the end of a line, but for the two or more spaces that ask for a line break. */
const TRAILING_BLANKS = /(?<![ \t])(?! {2,}\n[ \t]*\S)[ \t]+$/gm;

/** A `.md` file of the application. Its author is trusted, so it may hold HTML. */
export class MarkdownPage {
  readonly #frontMatter: YamlNode | undefined;
  readonly #text: string;
  #html: string | undefined;

  constructor(source: string, file: string) {
    [this.#frontMatter, this.#text] = splitFrontMatter(source, file);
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
    const lex = (text: string): Token[] => Lexer.lex(text, getDefaults());
    const tidy = this.#text.replace(TRAILING_BLANKS, '');
    const tokens = lex(tidy);
    if (tidy !== this.#text) restoreBlanks(codeIn(tokens), codeIn(lex(this.#text)));
    return Parser.parse(tokens, getDefaults());
  }
}

type Code = Tokens.Code | Tokens.HTML;

/** A blank at the end of a line must not change the structure of a page, but in code it is content. */
function restoreBlanks(blocks: readonly Code[], written: readonly Code[]): void {
  const bare = (text: string): string => text.replace(TRAILING_BLANKS, '').trimEnd();
  for (const [index, block] of blocks.entries()) {
    const { text = block.text } = written[index] ?? {};
    if (bare(text) === bare(block.text)) block.text = text;
  }
}

function codeIn(tokens: Token[]): Code[] {
  const blocks: Code[] = [];
  loadMarked().walkTokens(tokens, (token) => {
    if (token.type === 'code' || ('pre' in token && token.pre)) blocks.push(token as Code);
  });
  return blocks;
}
