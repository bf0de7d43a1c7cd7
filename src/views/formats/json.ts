import { NeuronError } from '../../support/errors/neuron-error.ts';
import type { ViewType } from '../view.ts';

export const jsonType = {
  contentType: 'application/json; charset=utf-8',

  render(data: unknown): string {
    try {
      const text = JSON.stringify(data) ?? 'null';
      // A replacer slows every value down, so only data that may need one pays for it.
      if (!text.includes('{}')) return text;
    } catch (error) {
      if (!(error instanceof TypeError)) throw error;
    }
    const text = JSON.stringify(data, withJsonForm);
    if (text === '{}') refuseOpaque(data as object);
    return text;
  },
} satisfies ViewType;

/** JSON writes an object such as fetch's Response as `{}`, and so loses it without a word. */
function refuseOpaque(data: object): void {
  if (!(Symbol.toStringTag in data) || 'toJSON' in data || data instanceof Map) return;
  const message = `The data is a ${data[Symbol.toStringTag]}, which has no form as JSON. Give plain data instead.`;
  throw new NeuronError('E_VIEW_DATA', message);
}

function withJsonForm(key: string, value: unknown): unknown {
  if (value instanceof Promise) {
    const message = `The data${key && ` under "${key}"`} is a Promise, which has no form as JSON. Await it first.`;
    throw new NeuronError('E_VIEW_DATA', message);
  }
  // As text, because a client would round a number this large.
  if (typeof value === 'bigint') return String(value);
  if (value instanceof Set) return [...value];
  if (!(value instanceof Map)) return value;
  const hasNames = [...value.keys()].every((key) => typeof key !== 'object');
  return hasNames ? Object.fromEntries(value) : [...value];
}
