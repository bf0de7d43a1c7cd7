import type { Token, Tokens } from 'marked';
import { escapeHtml } from '../../support/text/html.ts';
import { loadMarked } from '../libraries.ts';

/** A known scheme, or none. An `&` counts as a possible colon, which `&colon;` would become. */
const SAFE_URL = /^(?:(?:https?|mailto|tel):|[^:&/?#]*(?:[/?#]|$))/i;

export type Convert = (text: string) => string;

/** What one text may still use. Both grow with its length, so its cost cannot outgrow it. */
class Budget {
  #depth: number;
  #steps: number;
  #linkCharacters: number;

  constructor(text: string, maxDepth: number) {
    // The document and its innermost text are levels too.
    this.#depth = maxDepth + 1;
    this.#steps = 1000 + text.length;
    this.#linkCharacters = 100_000 + 10 * text.length;
  }

  /** A wide table of short rows asks for more cells than the text has characters. */
  step(): void {
    if (--this.#steps < 0) throw new RangeError('The text has too many parts.');
  }

  nest<T>(lex: () => T): T {
    this.step();
    if (--this.#depth < 0) throw new RangeError('The text is nested too deeply.');
    const tokens = lex();
    this.#depth++;
    return tokens;
  }

  /** One long definition can be referred to again and again. */
  link({ href, title }: Tokens.Link | Tokens.Image): void {
    this.#linkCharacters -= href.length + (title?.length ?? 0);
    if (this.#linkCharacters < 0) throw new RangeError('The links of the text are too long.');
  }
}

/** marked without raw HTML or scripted links. Throws a RangeError for text out of proportion. */
export function createSafeMarked(maxDepth: number): Convert {
  const { Lexer, Parser, Renderer, Tokenizer, getDefaults } = loadMarked();
  let budget: Budget;

  /** What is never read as HTML is escaped like any other text. */
  class NoHtmlTokenizer extends Tokenizer {
    override html(): undefined {}
    override tag(): undefined {}
  }

  class BoundedLexer extends Lexer {
    override blockTokens<T extends Token[]>(text: string, tokens?: T, clipped?: boolean): T {
      return budget.nest(() => super.blockTokens(text, tokens, clipped) as T);
    }

    override inlineTokens(text: string, tokens?: Token[]): Token[] {
      return budget.nest(() => super.inlineTokens(text, tokens));
    }

    override inline(text: string, tokens?: Token[]): Token[] {
      budget.step();
      return super.inline(text, tokens);
    }
  }

  class SafeLinkRenderer extends Renderer {
    override link(link: Tokens.Link): string {
      budget.link(link);
      return SAFE_URL.test(link.href) ? super.link(link) : this.parser.parseInline(link.tokens);
    }

    override image(image: Tokens.Image): string {
      budget.link(image);
      return SAFE_URL.test(image.href) ? super.image(image) : escapeHtml(image.text);
    }
  }

  return (text) => {
    budget = new Budget(text, maxDepth);
    const tokenizer = new NoHtmlTokenizer();
    const options = { ...getDefaults(), tokenizer, renderer: new SafeLinkRenderer() };
    return Parser.parse(new BoundedLexer(options).lex(text), options);
  };
}
