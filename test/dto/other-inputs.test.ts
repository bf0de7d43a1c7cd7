import { randomUUID } from 'node:crypto';
import { dto, field, loadDto } from 'neuron-mvc/dto';
import { describe, expect, it } from 'vitest';
import { errorsOf, failuresOf, read, refused } from './helpers.ts';

it.each(['00000000-0000-0000-0000-000000000000', 'ff6f8cb0-c57d-41e1-cb21-0800200c9a66'])(
  'a UUID of version 4 is not %s',
  (text) => {
    expect(read(field.uuid({ version: 4 }), text)).toEqual(refused('uuid_version'));
  },
);

describe('an enum of constants', () => {
  it('takes their values, and not their names', () => {
    const role = field.enum({ Admin: 'admin', Member: 'member' });
    expect([read(role, 'admin'), read(role, 'Admin')]).toEqual(['admin', refused('enum')]);
  });

  it('may be what TypeScript makes of a numeric enum', () => {
    const level = field.enum({ Low: 0, High: 1, 0: 'Low', 1: 'High' });
    expect([read(level, '1'), read(level, 2)]).toEqual([1, refused('enum')]);
  });
});

describe('a Map as input', () => {
  const Order = dto(
    {
      itemCount: field.integer(),
      address: field.object({ city: field.string() }).optional(),
      phone: field.string().from('contact.phone').optional(),
      gift: field.boolean().optional(),
    },
    { unknownKeys: 'refuse' },
  );

  it('reads as an object, at any depth', () => {
    const input = new Map<string, unknown>([
      ['item_count', '2'],
      ['address', new Map([['city', 'Rome']])],
      ['contact', new Map([['phone', '1']])],
    ]);
    expect({ ...Order.from(input) }).toEqual({
      itemCount: 2,
      address: { city: 'Rome' },
      phone: '1',
    });
  });

  it('keeps the rules of the mode and of unknown keys', () => {
    expect(Order.from(new Map([['itemCount', '2']]), { mode: 'form' }).gift).toBe(false);
    expect(failuresOf(Order, new Map([['__proto__', { itemCount: 1 }]]))).toEqual([
      'itemCount required',
      '__proto__ unknown_key',
    ]);
  });
});

describe('a UUID of one version', () => {
  const v7 = '017F22E2-79B0-7CC3-98C4-DC0C0C07398F';
  const otherVariant = v7.replace('-98C4', '-C8C4');

  it.each([dto({ id: field.uuid({ version: 7 }) }), loadDto({ id: { type: 'uuid', version: 7 } })])(
    'refuses the others, and says so in its schema',
    (Key: any) => {
      const pattern = new RegExp(Key.jsonSchema().properties.id.pattern);
      expect([Key.from({ id: v7 }).id, pattern.test(v7)]).toEqual([v7, true]);
      for (const id of [randomUUID(), otherVariant, 'text']) {
        expect(errorsOf(Key, { id })).toEqual({ id: ['Id must be a UUID of version 7.'] });
        expect(id).not.toMatch(pattern);
      }
    },
  );

  it('must be one that exists', () => {
    expect(() => dto({ id: field.uuid({ version: 9 as any }) })).toThrow('from 1 to 8');
  });
});
