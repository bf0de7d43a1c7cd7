import type { GeneratedText } from '../../application/plugins/generator.ts';
import { text as literal } from '../../orm/migrations/source/literals.ts';

type Options = Pick<GeneratedText, 'values' | 'like'>;

/** Keeps a text, and gives the expression that shows it. */
export type KeepText = (text: GeneratedText) => string;

/**
 * The `words` of a generator's template: what generated code shows a visitor. It is plain English,
 * unless a plugin keeps such texts.
 *
 * ```
 * <h1>[%= words.text('auth.sign_in', 'Sign in') %]</h1>
 * ```
 */
export class Words {
  readonly #keep: KeepText | undefined;

  constructor(keep?: KeepText) {
    this.#keep = keep;
  }

  get areTranslated(): boolean {
    return this.#keep !== undefined;
  }

  /** Between the tags of a view. */
  text(key: string, english: string, options: Options = {}): string {
    if (this.#keep) return `<%= ${this.inView(key, english, options)} %>`;
    return fill(english, options, (source) => `<%= ${source} %>`);
  }

  /** An expression in a view. */
  inView(key: string, english: string, options?: Options): string {
    return this.#expression({ key, english, ...options, scope: 'it' });
  }

  /** An expression in an action or a filter. */
  inAction(key: string, english: string, options?: Options): string {
    return this.#expression({ key, english, ...options, scope: 'request' });
  }

  /** For a text that the framework looks up by itself, such as the label of a field. */
  offer(key: string, english: string, options?: Options): void {
    this.#keep?.({ key, english, ...options });
  }

  #expression(text: GeneratedText): string {
    if (this.#keep) return this.#keep(text);
    if (!text.values) return literal(text.english);
    return `\`${fill(text.english, text, (source) => `\${${source}}`)}\``;
  }
}

function fill(english: string, { values }: Options, print: (source: string) => string): string {
  return english.replace(/\{(\w+)\}/g, (whole, name: string) =>
    values?.[name] ? print(values[name]) : whole,
  );
}
