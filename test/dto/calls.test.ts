import { assembler, dto, field, loadDto, Synth } from 'neuron-mvc/dto';
import { describe, expect, it } from 'vitest';

class Address extends dto({ city: field.string() }) {}
class User extends dto({
  name: field.string(),
  password: field.string().sensitive(),
  nick: field.string().optional(),
}) {}
const user = User.from({ name: 'Ada', password: 'secret' });

describe('a call that only a compiler would refuse', () => {
  it.each([
    [() => field.string({ min: 3 }), 'field.string() takes no options'],
    [() => field.string().length(3, 5), 'length() takes an object: { min, max }'],
    [() => field.integer().range({ minimum: 1 }), 'range() has no option "minimum"'],
    [() => field.date('d/m/Y'), 'field.date() takes an object: { format }'],
    [() => field.ipAddress(4), 'takes an object: { version }'],
    [() => field.file({ max_size: 1 }), 'Did you mean "maxSize"?'],
    [() => field.enum('a', 'b'), 'field.enum() takes one list'],
    [() => field.string().notIn('admin'), 'notIn() takes one list'],
    [() => field.string().aliases(['a']), 'each name as an argument'],
    [() => field.string().check('a'), 'takes a function or a Standard Schema'],
    [() => field.object(Address), 'write field.dto(Name)'],
    [() => field.array(Address), 'field.dto(Address)'],
    [() => dto({}, { unknown: 'refuse' }), 'dto() has no option "unknown"'],
    [() => dto({}, { unknownKeys: 'allow' }), 'strip, refuse or keep'],
    [() => User.extend({}, { output: 'camelCase' }), 'takes snake_case as output'],
    [() => User.pick(['name']), 'each name as an argument'],
    [() => User.check(() => true, 'No.'), 'the name of a field before its rule'],
    [() => user.except(['password']), 'each name as an argument'],
    [() => user.except('pasword'), 'Did you mean "password"?'],
    [() => assembler(User, { NM: 'name' }), 'use mapper()'],
    [() => loadDto({ a: { type: 'dto', ref: Address } }), 'not a function or a class'],
    [() => new Synth({ builtIns: { date: false } }), 'Did you mean "Date"?'],
    [() => new Synth().register('URL', { type: URL }), '{ type, dehydrate, hydrate }'],
  ])('fails and says what to write: %#', (call, message) => {
    expect(call).toThrow(message);
  });

  it('is not a field that is only absent', () => {
    expect(user.only('name', 'nick')).toEqual({ name: 'Ada' });
  });

  it('does not read a promise or bytes as an empty object', () => {
    for (const input of [Promise.resolve({ name: 'Ada' }), Buffer.from('{"name":"Ada"}')]) {
      expect(User.partial().safeFrom(input).errors).toEqual({ '': ['Input must be an object.'] });
    }
  });
});

it('a synth type with only dehydrate and hydrate is found by the name of its class', () => {
  class Money {
    cents = 250;
  }
  const synth = new Synth().register('Money', {
    dehydrate: (money) => money.cents,
    hydrate: (cents) => Object.assign(new Money(), { cents }),
  });
  const data = { price: new Money(), other: { constructor: { name: 'Money' } } };
  const copy = synth.parse(synth.stringify(data));
  expect(copy).toEqual(data);
  expect(copy.price).toBeInstanceOf(Money);
});

it('takes a one-letter domain, and a pattern written with the g flag', () => {
  const Contact = loadDto({ email: { type: 'email', pattern: '/^a@/g' } });
  expect(Contact.from({ email: 'a@b.c' }).email).toBe('a@b.c');
});
