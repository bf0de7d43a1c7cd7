import fc from 'fast-check';
import { expect, it } from 'vitest';
import { dto, field, loadDto, mapper, Synth } from '../../src/dto/index.ts';
import { read } from './helpers.ts';

const seeded = { seed: 20_240_115, numRuns: 400 };

const oddKey = fc.constantFrom(
  'a',
  'b',
  '0',
  '$type',
  'value',
  '__proto__',
  'constructor',
  'toJSON',
  'toString',
);
const anything = fc.anything({
  key: oddKey,
  maxDepth: 3,
  withBigInt: true,
  withDate: true,
  withMap: true,
  withSet: true,
  withNullPrototype: true,
  withSparseArray: true,
  withTypedArray: true,
  withBoxedValues: true,
});
const day = fc.date({
  min: new Date('0001-01-02'),
  max: new Date('9999-12-30'),
  noInvalidDate: true,
});
const nearlyValid = fc.string({ unit: fc.constantFrom(...'0129-+.,:/@[]" TZae\n') });

class Inner extends dto({
  a: field.integer().default(1),
  b: field.array(field.boolean()).optional(),
}) {}

/** Each type of field, with input that it accepts. */
const TYPES: Record<string, [any, fc.Arbitrary<unknown>]> = {
  string: [field.string().trim(), fc.string({ unit: 'binary' }).map((text) => `${text}x`)],
  integer: [field.integer(), fc.oneof(fc.maxSafeInteger(), fc.integer().map(String))],
  float: [field.float(), fc.double({ min: -1e15, max: 1e15, noNaN: true })],
  boolean: [field.boolean(), fc.constantFrom(true, 0, 'on', 'No')],
  currency: [field.currency().range({ max: 1e12 }), fc.integer().map((cents) => cents / 100)],
  date: [
    field.date({ format: 'd/m/Y' }),
    day.map((date) => date.toISOString().slice(0, 10).split('-').reverse().join('/')),
  ],
  dateTime: [
    field.dateTime(),
    fc.oneof(
      day,
      day.map((date) => date.toISOString().slice(0, 16)),
    ),
  ],
  time: [field.time(), day.map((date) => date.toISOString().slice(11, 16))],
  email: [field.email(), fc.emailAddress().filter((email) => email.length < 64)],
  uuid: [field.uuid(), fc.uuid()],
  ip: [field.ipAddress(), fc.oneof(fc.ipV4(), fc.ipV6())],
  url: [field.url(), fc.webUrl()],
  name: [field.name(), fc.constant('José')],
  phone: [field.phoneNumber(), fc.constant('+49 89 1234567')],
  base64: [field.base64(), fc.base64String({ minLength: 4 })],
  image: [field.image(), fc.constant(btoa('GIF89a'))],
  nested: [
    field.array(field.dto(Inner)),
    fc.array(fc.record({ a: fc.integer(), b: fc.array(fc.boolean()) }, { requiredKeys: [] })),
  ],
  open: [
    field.object(),
    fc.dictionary(fc.constantFrom('a', '$type', 'constructor', 'toJSON'), fc.integer()),
  ],
  any: [field.any(), fc.jsonValue().map((value) => JSON.parse(JSON.stringify(value)))],
};
const byName = (pick: (type: [any, fc.Arbitrary<unknown>]) => any) =>
  Object.fromEntries(Object.entries(TYPES).map(([name, type]) => [name, pick(type)]));

class Everything extends dto(byName(([subject]) => subject.optional())) {}
const validInput = fc.record(
  byName(([, input]) => fc.option(input)),
  { requiredKeys: [] },
);

it('gives a value or errors for any input, and never another exception', () => {
  const Open = Everything.extend(
    {
      a: field.object({ b: field.string().sensitive() }, { unknownKeys: 'keep' }),
      b: field.file().from('b.0.a'),
    },
    { unknownKeys: 'keep' },
  );
  const fields = fc.record(
    byName(() => fc.oneof(anything, nearlyValid)),
    { requiredKeys: [] },
  );
  const modes = fc.constantFrom('json', 'query', 'form');
  const property = fc.property(fc.oneof(anything, fields, fc.json()), modes, (input, mode) => {
    for (const Class of [Everything, Open] as any[]) {
      const result = Class.safeFrom(input, { mode, timezone: 'Europe/Berlin' });
      if (result.ok) expect(result.value).toBeInstanceOf(Class);
      else expect(Object.values(result.errors).flat()).toHaveLength(result.failures.length || -1);
    }
  });
  fc.assert(property, { ...seeded, numRuns: 1000 });
});

it('reads its own JSON back unchanged', () => {
  const property = fc.property(validInput, (input) => {
    const value = Everything.from(input, { timezone: 'America/New_York' });
    expect(Everything.from(value.toJSON())).toEqual(value);
    expect(Everything.from(JSON.stringify(value))).toEqual(value);
  });
  fc.assert(property, seeded);
});

it('takes any graph through the synth unchanged', () => {
  const graph = fc.anything({
    key: oddKey,
    maxDepth: 3,
    withBigInt: true,
    withDate: true,
    withMap: true,
    withSet: true,
  });
  const writer = new Synth();
  const reader = new Synth().register('Everything', Everything);
  const property = fc.property(graph, validInput, (data, input) => {
    const value = [data, Everything.from(input)];
    const copy: any = reader.parse(writer.stringify(value));
    expect(copy).toEqual(value);
    expect(copy[1]).toBeInstanceOf(Everything);
  });
  fc.assert(property, seeded);
});

it('answers alike with and without the generated shortcut', () => {
  const subjects = [
    field.string().length({ min: 2, max: 4 }),
    field.string().pattern(/^\d/).optional(),
    field.integer().range({ min: -3, max: 3 }),
    field.float().range({ min: 0 }),
    field.enum([0, 1.5]),
    field.boolean(),
    field.email().length({ max: 12 }),
  ];
  const inputs = fc.oneof(
    anything,
    fc.string({ unit: 'binary', maxLength: 5 }),
    fc.integer({ min: -5, max: 5 }),
    fc.emailAddress(),
  );
  // A field with a check has no shortcut.
  const property = fc.property(fc.constantFrom<any>(...subjects), inputs, (subject, input) => {
    expect(read(subject, input)).toEqual(
      read(
        subject.check(() => true),
        input,
      ),
    );
  });
  fc.assert(property, { ...seeded, numRuns: 1000 });
});

it('treats any field name as a name', () => {
  const property = fc.property(
    fc.string({ unit: fc.constantFrom(...'a_"\'`\\${}[];*/\n\u2028') }),
    (name) => {
      expect(
        dto({ [name]: field.integer() })
          .from({ [name]: '1' })
          .toJSON(),
      ).toEqual({ [name]: 1 });
    },
  );
  fc.assert(property, seeded);
});

function codeThrownBy(work: () => unknown) {
  try {
    work();
    return 'nothing';
  } catch (error: any) {
    return error.code ?? error;
  }
}

it('loads any declaration, or says what is wrong with it', () => {
  const keys =
    'default enum not_in range length pattern format items properties validators min max message precision from';
  const type = fc.constantFrom(
    'string',
    'integer',
    'currency',
    'date',
    'date_time',
    'array',
    'object',
    'any',
  );
  const rules = fc.dictionary(fc.constantFrom(...keys.split(' ')), fc.jsonValue({ maxDepth: 1 }), {
    maxKeys: 2,
  });
  const property = fc.property(type, rules, anything, (type, rules, value) => {
    const code = codeThrownBy(() => loadDto({ value: { type, ...rules } }).safeFrom({ value }));
    expect(['nothing', 'E_INVALID_DTO']).toContain(code);
  });
  fc.assert(property, { ...seeded, numRuns: 1500 });
});

it('maps any source to a value or errors', () => {
  const paths = {
    a: 'dto.nested',
    'a.a': 'dto.nested.a',
    'a.b.a': 'dto.nested.b',
    'b.0': 'dto.any',
  };
  const { one } = mapper(paths).to(Everything);
  const property = fc.property(anything, (source) => {
    expect(['nothing', 'E_VALIDATION']).toContain(codeThrownBy(() => one(source)));
  });
  fc.assert(property, { ...seeded, numRuns: 1000 });
});
