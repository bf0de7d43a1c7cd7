import type { ViewType } from '../view.ts';

export const jsonType = {
  contentType: 'application/json; charset=utf-8',

  render(data: unknown): string {
    try {
      return JSON.stringify(data) ?? 'null';
    } catch (error) {
      // A replacer slows every value down, so only data that fails without one pays for it.
      if (!(error instanceof TypeError)) throw error;
      return JSON.stringify(data, bigIntAsText);
    }
  },
} satisfies ViewType;

/** As text, because a client would round a number this large. */
function bigIntAsText(_key: string, value: unknown): unknown {
  return typeof value === 'bigint' ? String(value) : value;
}
