import type { Session } from '../dialects/dialect.ts';

/** One statement of those that make a schema again. */
export interface Creation {
  readonly sql: string;
  /** The table or view that it belongs to. A type or a function has none. */
  readonly table?: string;
}

/** What is in the default schema, besides what each table says of itself. */
export interface Survey {
  /** Of the tables and views that hold the application's rows. */
  readonly names: readonly string[];
  /** In an order in which they can run. */
  readonly creations: readonly Creation[];
  /** The code of each trigger that can fill a column of its own table. */
  readonly triggers: readonly { readonly table: string; readonly code: string }[];
  /** By their names as a column's type spells them. */
  readonly enums?: ReadonlyMap<string, { readonly name: string; readonly values: string[] }>;
  /** The type that each domain stands on. */
  readonly domains?: ReadonlyMap<string, string>;
}

export type Surveyor = (session: Session) => Promise<Survey>;

/** Puts each view after those that it names. */
export function inOrderOfUse(views: readonly Required<Creation>[]): Creation[] {
  const waiting = new Set(views);
  const ordered: Creation[] = [];
  for (let [first] = waiting; first; [first] = waiting) {
    const isReady = (view: Creation) =>
      ![...waiting].some((other) => other !== view && hasWord(view.sql, other.table));
    const next = [...waiting].find(isReady) ?? first;
    ordered.push(next);
    waiting.delete(next);
  }
  return ordered;
}

function hasWord(sql: string, word: string): boolean {
  return new RegExp(`(?<!\\w)${escaped(word)}(?!\\w)`).test(sql);
}

export function escaped(text: string): string {
  return text.replace(/[\\^$.*+?()[\]{}|]/g, '\\$&');
}
