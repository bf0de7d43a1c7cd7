import type { Position } from '../../support/errors/problems.ts';

export interface Span {
  readonly start: number;
  readonly end: number;
}

/**
 * Inserted code: plain text, whose errors nobody sees; a copy of the user's own code; or text
 * whose errors belong at the offset `at`. A `heading` starts the message of an error in it.
 */
export type Insert =
  | string
  | { readonly copy: Span; readonly heading: string }
  | { readonly text: string; readonly at: number; readonly heading: string };

/** Where something in an overlay came from. */
export interface Origin {
  readonly offset: number;
  /** Only for what was inserted. */
  readonly heading?: string;
}

interface Piece {
  readonly text: string;
  originOf(index: number): Origin | undefined;
}

/** A user's file as the compiler sees it: with code inserted, and never written to disk. */
export class Overlay {
  readonly file: string;
  readonly source: string;
  readonly #code: string;
  readonly #insertions: { readonly offset: number; readonly inserts: readonly Insert[] }[] = [];

  /** `code` stands in for the source, and keeps its offsets. */
  constructor(file: string, source: string, code = source) {
    this.file = file;
    this.source = source;
    this.#code = code;
  }

  get text(): string {
    return this.#pieces()
      .map(({ text }) => text)
      .join('');
  }

  insert(offset: number, ...inserts: Insert[]): this {
    this.#insertions.push({ offset, inserts });
    return this;
  }

  append(text: string): this {
    return this.insert(this.#code.length, `\n${text}`);
  }

  originOf(position: number): Origin | undefined {
    let index = position;
    for (const piece of this.#pieces()) {
      if (index < piece.text.length) return piece.originOf(index);
      index -= piece.text.length;
    }
    return { offset: this.#code.length };
  }

  positionOf(offset: number): Position {
    const lines = this.source.slice(0, offset).split('\n');
    return { file: this.file, line: lines.length, column: (lines.at(-1)?.length ?? 0) + 1 };
  }

  #pieces(): Piece[] {
    const pieces: Piece[] = [];
    let start = 0;
    for (const { offset, inserts } of this.#insertions.toSorted((a, b) => a.offset - b.offset)) {
      pieces.push(this.#copy({ start, end: offset }), ...inserts.map((each) => this.#piece(each)));
      start = offset;
    }
    return [...pieces, this.#copy({ start, end: this.#code.length })];
  }

  #piece(insert: Insert): Piece {
    if (typeof insert === 'string') return { text: insert, originOf: () => undefined };
    if ('copy' in insert) return this.#copy(insert.copy, insert.heading);
    return { text: insert.text, originOf: () => ({ offset: insert.at, heading: insert.heading }) };
  }

  #copy({ start, end }: Span, heading?: string): Piece {
    const text = this.#code.slice(start, end);
    return { text, originOf: (index) => ({ offset: start + index, heading }) };
  }
}
