/** A request body that has been read and decoded. */
export interface Body {
  readonly kind: 'empty' | 'json' | 'form' | 'other';
  readonly value: unknown;
  readonly bytes: Buffer;
  /** For a multipart body: its text fields alone, or its files alone. */
  only?(source: 'post' | 'file'): Record<string, unknown>;
}

export const NO_BODY: Body = { kind: 'empty', value: undefined, bytes: Buffer.alloc(0) };
