import { NeuronError } from '../../support/errors/neuron-error.ts';
import type { ViewType } from '../view.ts';

export const jsonType = {
  contentType: 'application/json; charset=utf-8',

  render(data: unknown): string {
    try {
      const text = JSON.stringify(data) ?? 'null';
      if (text === '{}') refuseOpaque(data as object);
      return text;
    } catch (error) {
      // A replacer slows every value down, so only data that fails without one pays for it.
      if (!(error instanceof TypeError)) throw error;
      return JSON.stringify(data, bigIntAsText);
    }
  },
} satisfies ViewType;

/** JSON writes a Promise, a Map or fetch's Response as `{}`, and so loses it without a word. */
function refuseOpaque(data: object): void {
  if (!(Symbol.toStringTag in data) || 'toJSON' in data) return;
  const advice = data instanceof Promise ? 'Await it first.' : 'Give plain data instead.';
  const message = `The data is a ${data[Symbol.toStringTag]}, which has no form as JSON. ${advice}`;
  throw new NeuronError('E_VIEW_DATA', message);
}

/** As text, because a client would round a number this large. */
function bigIntAsText(_key: string, value: unknown): unknown {
  return typeof value === 'bigint' ? String(value) : value;
}
