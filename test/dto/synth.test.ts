import { readFileSync } from 'node:fs';
import { describe, expect, it } from 'vitest';
import { dto, field, Synth } from '../../src/dto/index.ts';

class Home extends dto({ city: field.string() }) {}
class Account extends dto({ password: field.string().sensitive(), home: field.dto(Home) }) {}
const account = Account.from({ password: 'hunter2', home: { city: 'Rome' } });

const roundTrip = (value: unknown, synth = new Synth()): any => synth.parse(synth.stringify(value));

describe('Synth', () => {
  it('reads and writes format 1', () => {
    const stored = readFileSync(
      new URL('../fixtures/formats/synth-v1.json', import.meta.url),
      'utf8',
    );
    const value = {
      at: new Date('2024-01-15T10:30:00Z'),
      stock: new Map([['pens', 12n]]),
      seen: new Set([1, Number.NaN]),
      nothing: undefined,
      lookalike: { $type: 'Date', value: 'text' },
      account,
    };
    expect(new Synth().register('Account', Account).parse(stored)).toStrictEqual(value);
    expect(JSON.parse(new Synth().stringify(value))).toEqual(JSON.parse(stored));
  });

  it('brings registered types back as instances, at any depth', () => {
    class Box {
      content: unknown;
      constructor(content: unknown) {
        this.content = content;
      }
    }
    const synth = new Synth({ tagKey: '@' })
      .register('box', {
        type: Box,
        dehydrate: (box) => box.content,
        hydrate: (content) => new Box(content),
      })
      .register('bytes', {
        match: Buffer.isBuffer,
        dehydrate: (bytes: Buffer) => bytes.toString('hex'),
        hydrate: (hex) => Buffer.from(hex, 'hex'),
      });
    const value = [new Box(new Box(Buffer.from('a'))), { '@': 'box' }];
    expect(roundTrip(value, synth)).toStrictEqual(value);
    expect(synth.dehydrate(new Box(1))).toEqual({ '@': 'box', value: 1 });
    expect(() => synth.register('box', Home)).toThrow('"box" is taken');
  });

  it("keeps a DTO's real values, and runs neither its casts nor its checks again", () => {
    let isOpen = true;
    class Bid extends dto({
      cents: field
        .float()
        .from('price')
        .hidden()
        .check(() => isOpen)
        .cast((price) => BigInt(price * 100)),
      history: field.array(field.object({ at: field.dateTime(), by: field.dto(Account) })),
    }).compute({ double: ({ cents }) => cents * 2n }) {}
    const bid = Bid.from({ price: 2, history: [{ at: new Date(0), by: account }] });
    isOpen = false;
    const copy = roundTrip(bid);
    expect(copy).toStrictEqual(bid);
    expect([copy.cents, copy.history[0].by.password, Object.isFrozen(copy.history[0])]).toEqual([
      200n,
      'hunter2',
      true,
    ]);
  });

  it('reads a DTO that has gained or lost a field', () => {
    const Later = dto({ password: field.string(), plan: field.string().default('free') });
    const read: any = new Synth().register('Account', Later).parse(new Synth().stringify(account));
    expect({ ...read }).toEqual({ password: 'hunter2', plan: 'free' });
  });

  it('lets built-in types be turned off', () => {
    const synth = new Synth({ builtIns: { Date: false, Dto: false } });
    expect(() => synth.dehydrate({ a: [new Date()] })).toThrow(
      'The value at a.0 has the type Date, which is not registered',
    );
    expect(() => synth.dehydrate(account)).toThrow('has the type Account');
    expect(() => synth.hydrate({ $type: 'Date', value: null })).toThrow('names no registered type');
  });

  it('names a cycle, but takes an object that appears twice', () => {
    const shared: any = { list: [] };
    expect(roundTrip([shared, shared])).toEqual([{ list: [] }, { list: [] }]);
    shared.list.push(new Set([shared]));
    expect(() => roundTrip(shared)).toThrow('The value at list.0.0 contains itself');
  });

  it.each([
    ['{"synth":1,"value":{"$type":"Dat"}}', 'Did you mean "Date"?'],
    ['{"synth":1,"value":{"$type":"BigInt","value":"x"}}', 'A stored BigInt cannot be read'],
    ['{"synth":2,"value":1}', 'has format 2'],
    ['{"synth":1,', 'not written by stringify()'],
    [`{"synth":1,"value":${'['.repeat(600)}${']'.repeat(600)}}`, 'deeper than maxDepth'],
  ])('refuses damaged text (%#)', (text, message) => {
    expect(() => new Synth().parse(text)).toThrow(message);
  });

  it('keeps __proto__ as data', () => {
    const copy = roundTrip(JSON.parse('{"__proto__":{"admin":true}}'));
    expect([copy.admin, Object.keys(copy)]).toEqual([undefined, ['__proto__']]);
  });
});
