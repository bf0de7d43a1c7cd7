import { inspect } from 'node:util';
import { pino } from 'pino';
import { describe, expect, it } from 'vitest';
import { dto, field } from '../../src/dto/index.ts';
import { typeCheck } from '../helpers/type-check.ts';
import { errorsOf, failuresOf, thrownBy } from './helpers.ts';

class Address extends dto({ city: field.string(), zipCode: field.string().optional() }) {}

class User extends dto({
  firstName: field.string(),
  age: field.integer().range({ min: 18 }).optional(),
  tags: field.array(field.string()).default([]),
  address: field.dto(Address),
}) {
  get greeting() {
    return `Hello, ${this.firstName}`;
  }
}

const input = { firstName: 'Ada', age: 36, tags: ['a'], address: { city: 'London' } };

it('infers types', async () => {
  expect(await typeCheck('test/dto/inference.types.ts')).toBe('');
});

describe('from', () => {
  it('takes an object, JSON text or anything with toJSON', () => {
    for (const source of [input, `\ufeff${JSON.stringify(input)}`, { toJSON: () => input }]) {
      const user = User.from(source);
      expect(user.greeting).toBe('Hello, Ada');
      expect(user.address).toBeInstanceOf(Address);
      expect(user.toJSON()).toStrictEqual(input);
    }
  });

  it('says what is wrong with other input', () => {
    expect(errorsOf(User, '{"a":')).toEqual({ '': ['Input is not valid JSON.'] });
    for (const other of [null, undefined, 5, [input], new Set(), new Date()]) {
      expect(failuresOf(User, other)).toEqual(['object']);
    }
  });

  it('is the only way in', () => {
    expect(() => new (User as any)(input)).toThrow('User.from(input)');
  });
});

describe('keys', () => {
  it('match in snake_case and camelCase', () => {
    const Row = dto({ addressLine1: field.string(), zip_code: field.string() });
    expect({ ...Row.from({ address_line_1: 'a', zipCode: 'b' }) }).toEqual({
      addressLine1: 'a',
      zip_code: 'b',
    });
  });

  it("never take a neighbour's value", () => {
    const Row = dto({
      userId: field.integer().optional(),
      user_id: field.integer(),
      _id: field.any().optional(),
    });
    expect({ ...Row.from({ user_id: 1, id: 2 }) }).toEqual({ user_id: 1 });
  });

  it('can be paths, aliases and other output keys', () => {
    const Row = dto(
      {
        firstLine: field.string().from('address.lines.0'),
        mail: field.email().aliases('email').to('e-mail'),
      },
      { output: 'snake_case' },
    );
    const row = Row.from({ address: { lines: ['Mill Lane'] }, email: 'a@b.de', firstLine: 'no' });
    expect(row.toJSON()).toEqual({ first_line: 'Mill Lane', 'e-mail': 'a@b.de' });
    expect(row.with({ firstLine: 'High Street' }).firstLine).toBe('High Street');
  });

  it('of nested objects follow the output style of their class', () => {
    const rows = field.array(field.object({ unitPrice: field.integer() }));
    const order = dto({ orderRows: rows }, { output: 'snake_case' }).from({
      orderRows: [{ unitPrice: 1 }],
    });
    expect(order.toJSON()).toEqual({ order_rows: [{ unit_price: 1 }] });
  });

  it('can be ignored or rejected, and still set by code', () => {
    const Account = dto({
      role: field.string().default('member').ignore(),
      id: field.integer().reject(),
    });
    expect({ ...Account.from({ role: 'admin' }) }).toEqual({ role: 'member' });
    expect(failuresOf(Account, { id: 1 })).toEqual(['id rejected']);
    expect({ ...Account.from({}).with({ id: 7, role: 'admin' }) }).toEqual({
      id: 7,
      role: 'admin',
    });
  });

  it('are stripped, refused or kept when unknown', () => {
    const fields = { userId: field.integer() };
    const given = { user_id: 1, extra: { a: [1] } };
    expect({ ...dto(fields).from(given) }).toEqual({ userId: 1 });
    expect(failuresOf(dto(fields, { unknownKeys: 'refuse' }), given)).toEqual([
      'extra unknown_key',
    ]);
    const bag = dto(fields, { unknownKeys: 'keep' }).from(given);
    expect(bag.with({ more: 2 }).toJSON()).toEqual({ userId: 1, extra: { a: [1] }, more: 2 });
  });

  it('cannot reach the prototype, a method or a mapped field through an open bag', () => {
    const Bag = dto({ role: field.string().from('r').optional() }, { unknownKeys: 'keep' });
    const text = '{"__proto__":{"a":1},"toJSON":1,"constructor":1,"role":"admin"}';
    expect(Object.keys(errorsOf(Bag, text))).toEqual([
      '__proto__',
      'toJSON',
      'constructor',
      'role',
    ]);
    const { data } = Bag.from('{"data":{"__proto__":{"admin":true}}}') as any;
    expect(data.admin).toBeUndefined();
    expect(JSON.stringify(data)).toBe('{"__proto__":{"admin":true}}');
  });

  it('may be any ordinary name, or any text at all', () => {
    const names = [
      'values',
      'count',
      'errors',
      'name',
      'from',
      'toString',
      '"]; throw 1; //',
      '`${a}`\\\n\u2028',
      '$0',
    ];
    const Odd = dto(
      Object.fromEntries(names.map((name) => [name, field.string().pattern('^["`\'/]+$')])),
    );
    const values = Object.fromEntries(names.map((name) => [name, '"`/']));
    expect(Odd.from(values).toJSON()).toEqual(values);
    expect(failuresOf(Odd, {})).toEqual(names.map((name) => `${name} required`));
  });

  it('cannot share a name with a getter', () => {
    const Clash = User.extend({ greeting: field.string() });
    expect(() => Clash.from({})).toThrow('both a field and a method or getter named "greeting"');
  });
});

describe('an instance', () => {
  const user: any = User.from(input);

  it('is frozen at every depth, and leaves its input alone', () => {
    expect(() => Object.assign(user, { age: 1 })).toThrow(TypeError);
    expect(() => user.tags.push('b')).toThrow(TypeError);
    expect(() => Object.assign(user.address, { city: '' })).toThrow(TypeError);
    expect(Object.isFrozen(input.tags)).toBe(false);
  });

  it('copies with validated changes', () => {
    const older = user.with({ age: '37', address: { city: 'Paris' } });
    expect([older.age, older.address.city, older.greeting, user.age]).toEqual([
      37,
      'Paris',
      'Hello, Ada',
      36,
    ]);
    expect(user.with({ age: undefined })).not.toHaveProperty('age');
    expect(thrownBy(() => user.with({ age: 3 })).errors).toEqual({
      age: ['Age must be at least 18.'],
    });
    expect(() => user.with({ agee: 3 })).toThrow('Did you mean "age"?');
  });

  it('does not cast twice, but computes and checks again', () => {
    const Line = dto({ cents: field.float().cast((price) => price * 100), count: field.integer() })
      .compute({ total: ({ cents, count }) => cents * count })
      .check('count', ({ total }) => total < 1000);
    const line = Line.from({ cents: 2, count: 1 });
    expect({ ...line.with({ count: 3 }) }).toEqual({ cents: 200, count: 3, total: 600 });
    expect(() => line.with({ count: 5 })).toThrow('Count is not valid.');
  });

  it('gives some of its fields', () => {
    expect(user.only('age', 'tags')).toStrictEqual({ age: 36, tags: ['a'] });
    expect(user.except('address', 'tags')).toStrictEqual({ firstName: 'Ada', age: 36 });
  });
});

describe('secrets', () => {
  class Login extends dto({
    password: field.string().sensitive(),
    salt: field.string().hidden(),
    card: field.object({ pin: field.string().sensitive() }),
    codes: field.array(field.string().sensitive()),
  }) {}
  const given = {
    password: 'SECRET1',
    salt: 'SECRET2',
    card: { pin: 'SECRET3' },
    codes: ['SECRET4'],
  };
  const login = Login.from(given);

  it('read normally, and pass on to another DTO', () => {
    expect({ ...login }).toEqual(given);
    expect({ ...Login.extend({}).from(login) }).toEqual(given);
    expect(Login.from({ ...given, card: Login.draft(given).card }).card.pin).toBe('SECRET3');
  });

  it('stay out of JSON, inspection and logs', () => {
    expect(login.toJSON()).toEqual({ password: '***', card: { pin: '***' }, codes: ['***'] });
    const lines: string[] = [];
    const shown = { login, card: login.card, draft: Login.draft(given) };
    pino({}, { write: (line) => lines.push(line) }).info(shown);
    for (const text of [inspect(shown, { depth: 9 }), lines.join()]) {
      expect(text).toContain('***');
      expect(text).not.toContain('SECRET');
    }
  });

  it('stay out of messages', () => {
    const secret = field.string().sensitive();
    const Guarded = dto({
      a: secret.notIn(['SECRET']),
      b: secret.check((text) => `${text} is weak.`),
    });
    expect(errorsOf(Guarded, { a: 'SECRET', b: 'SECRET' })).toEqual({
      a: ['A must not be ***.'],
      b: ['*** is weak.'],
    });
    const Whole = dto({ a: secret }).check('a', ({ a }) => `Not ${a}.`);
    expect(errorsOf(Whole, { a: 'SECRET' })).toEqual({ a: ['Not ***.'] });
  });
});

describe('derived classes', () => {
  it('extend keeps methods and leaves the base alone', () => {
    class Admin extends User.extend({ level: field.integer() }) {}
    const admin = Admin.from({ ...input, level: 2 });
    expect([admin.level, admin.greeting, admin instanceof User]).toEqual([2, 'Hello, Ada', true]);
    expect(User.from(admin)).not.toHaveProperty('level');
  });

  it('pick and omit choose fields', () => {
    expect({ ...User.pick('age').from(input) }).toEqual({ age: 36 });
    expect({ ...User.omit('address', 'tags').from(input) }).toEqual({ firstName: 'Ada', age: 36 });
    expect(() => User.omit('adress' as any)).toThrow('Did you mean "address"?');
  });

  it('partial drops defaults, and still refuses an emptied required field', () => {
    expect({ ...User.partial().from({}) }).toStrictEqual({});
    expect(failuresOf(User.partial(), { firstName: '', address: null })).toEqual([
      'firstName required',
      'address null',
    ]);
  });

  it('never lose a whole-object check quietly', () => {
    expect(() => User.check('age', () => false).partial()).toThrow('Call it first');
  });

  it('compute fields in dependency order, and name a circle', () => {
    const Price = dto({ net: field.integer() }, { unknownKeys: 'refuse' });
    const Gross = Price.compute({ gross: (p: any) => p.net + p.tax, tax: (p) => p.net / 5 });
    expect(Gross.from({ net: 100, gross: 1 }).toJSON()).toEqual({ net: 100, gross: 120, tax: 20 });
    const Circle = Price.compute({ a: (p: any) => p.b, b: (p: any) => p.a });
    expect(() => Circle.from({ net: 1 })).toThrow('a → b → a');
  });
});

describe('a draft', () => {
  it('is filled step by step', () => {
    const draft = User.draft({ firstName: 'Ada' });
    expect(draft.validate()).toBe(false);
    expect(draft.errors).toEqual({ address: ['Address is required.'] });
    draft.address.city = 'London';
    expect([draft.validate(), draft.errors]).toEqual([true, {}]);
    expect(User.from(draft).address.city).toBe('London');
  });

  it('validates one field, and keeps what it knows of the others', () => {
    const draft = User.draft({ age: 3 });
    expect([draft.validate('age'), draft.validate('address.city')]).toEqual([false, false]);
    expect(Object.keys(draft.errors)).toEqual(['age', 'address.city']);
    draft.age = 30;
    expect(draft.validate('age')).toBe(true);
    expect(Object.keys(draft.errors)).toEqual(['address.city']);
    expect(() => draft.validate('agee')).toThrow('Did you mean "age"?');
  });

  it('does not count an object that was only looked at', () => {
    const Order = dto({ gift: field.dto(Address).optional(), note: field.string().from('n') });
    const draft = Order.draft({ note: 'x' });
    expect(draft.gift.city).toBeUndefined();
    expect({ ...Order.from(draft) }).toStrictEqual({ note: 'x' });
  });

  it('starts from an instance without changing it', () => {
    const user = User.from(input);
    const draft = User.draft(user);
    draft.address.city = 'Paris';
    expect([User.from(draft).address.city, user.address.city]).toEqual(['Paris', 'London']);
  });

  it('awaits checks, and yields its names to fields', async () => {
    const Report = dto({ errors: field.integer().check(async (count) => count < 3) });
    const draft = Report.draft({ errors: 5 });
    expect([await draft.validateAsync(), draft.errors]).toEqual([false, 5]);
  });
});

describe('a collection', () => {
  it('is a list of instances, from any iterable or JSON', () => {
    expect(User.collection(new Set([input])).map((user) => user.greeting)).toEqual(['Hello, Ada']);
    expect(Address.collection('[{"city":"Rome"}]')[0]).toBeInstanceOf(Address);
  });

  it('reports errors by index', () => {
    expect(thrownBy(() => Address.collection([{ city: 'Rome' }, {}, 7])).errors).toEqual({
      '1.city': ['City is required.'],
      2: ['Input must be an object.'],
    });
  });
});
