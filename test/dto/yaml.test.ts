import { join } from 'node:path';
import { pathToFileURL } from 'node:url';
import { describe, expect, it } from 'vitest';
import { dto, field, loadDto } from '../../src/dto/index.ts';
import { tempFolder, writeFiles } from '../helpers/temp-folder.ts';
import { errorsOf, failuresOf, thrownBy } from './helpers.ts';

const load = (yaml: string | Buffer): any =>
  loadDto(join(tempFolder({ 'a.yaml': yaml }), 'a.yaml'));
const one = (property: string) => load(`dto:\n  value: ${property}`);

describe('loadDto', () => {
  it('gives the same kind of class as dto()', () => {
    const Loaded = loadDto({
      name: {
        type: 'string',
        required: true,
        length: { min: 3 },
        label: 'Full name',
        description: 'As printed',
      },
      age: { type: 'integer', range: { max: 120 } },
    });
    const Written = dto({
      name: field.string().length({ min: 3 }).label('Full name').description('As printed'),
      age: field.integer().range({ max: 120 }).optional(),
    });
    expect(Loaded.jsonSchema()).toEqual(Written.jsonSchema());
    expect(errorsOf(Loaded, { name: 'A', age: 121 })).toEqual(
      errorsOf(Written, { name: 'A', age: 121 }),
    );
    expect(Loaded.pick('age').from({ age: '3' }).with({ age: 4 }).toJSON()).toEqual({ age: 4 });
  });

  it('takes an object with or without the dto key', () => {
    expect(loadDto({ dto: { type: { type: 'integer' } } }).from({ type: '1' }).type).toBe(1);
    expect(loadDto({ dto: { type: 'integer' } }).from({ dto: '1' }).dto).toBe(1);
  });

  // biome-ignore format: a table
  it.each([
    ...['minLength', 'min_length', 'min'].map((key) => [`{type: string, ${key}: 2}`, 'ab', 'a', 'min_length']),
    ...['maxLength', 'max_length', 'max'].map((key) => [`{type: string, ${key}: "2"}`, 'ab', 'abc', 'max_length']),
    ...['minimum', 'minValue', 'min_value'].map((key) => [`{type: integer, ${key}: 2}`, 2, 1, 'min']),
    ...['maximum', 'maxValue', 'max_value'].map((key) => [`{type: currency, ${key}: 2.50}`, '2.5', '2.51', 'max']),
    ['{type: array, max: 1}', [1], [1, 2], 'max_items'],
    ['{type: array, properties: {item: {type: email}}}', ['a@b.de'], ['a'], 'email'],
    ['{type: array, items: {type: string}}', [''], [null], 'null'],
    ['{type: datetime}', '2024-01-01 10:00:00', 'x', 'date_time'],
    ['{type: bool, required: yes}', 'no', undefined, 'required'],
    ['{type: string, required: True, nullable: true}', null, undefined, 'required'],
    ['{type: string, format: email}', 'a@b.de', 'a', 'email'],
    ["{type: string, format: date, pattern: '/^\\d{4}-/'}", '2024-02-29', '2023-02-29', 'date'],
    ['{type: date, format: d/m/Y, range: {min: 2020-01-01}}', '31/01/2024', '31/01/2019', 'earliest'],
    ['{type: phone_number, format: international}', '+49 89 1234567', '089 1234567', 'intl_phone_number'],
    ['{type: ip_address, version: 6}', '::1', '127.0.0.1', 'ip_address'],
    ['{type: float, precision: 1}', 1.5, 1.55, 'precision'],
    ['{type: string, enum: [007, 1e3, true]}', '007', '7', 'enum'],
    ['{type: integer, not_in: ["13"]}', 12, 13, 'not_in'],
    ['{type: url, schemes: [ftp]}', 'ftp://a.de', 'http://a.de', 'url'],
    ['{type: image, max_size: 6, types: image/gif}', btoa('GIF89a'), btoa('GIF89a.'), 'max_size'],
    ['{type: string, reject: true}', undefined, 'a', 'rejected'],
    ['{type: object}', { any: ['thing'] }, [], 'object'],
    ['{type: object, unknown_keys: refuse, properties: {a: {type: any}}}', { a: 1 }, { b: 1 }, 'unknown_key'],
  ] as [string, unknown, unknown, string][])('reads %s', (property, good, bad, code) => {
    const Class = one(property);
    expect(failuresOf(Class, { value: good })).toEqual([]);
    expect(Class.safeFrom({ value: bad }).failures).toMatchObject([{ code }]);
  });

  it('reads validators, each with its message', () => {
    const Class = load(`
dto:
  id: {type: integer, validators: [{type: required, message: No id}]}
  rank: {type: integer, validators: [{type: min, params: [1], message: Low}, {type: max, params: [9]}]}
  mail: {type: string, validators: [{type: email, message: No mail}]}
  slug:
    type: string
    validators:
      - {type: minLength, params: [1]}
      - {type: maxLength, params: [2], message: Long}
      - {type: pattern, params: ['/^[a-z]/'], message: Start}
      - {type: pattern, params: ['/[a-z]$/'], message: End}`);
    expect(errorsOf(Class, { rank: 0, mail: 'a', slug: '123' })).toEqual({
      id: ['No id'],
      rank: ['Low'],
      mail: ['No mail'],
      slug: ['Long', 'Start', 'End'],
    });
  });

  it('says what a class field can say', () => {
    const Class = load(`
output: snake_case
unknown_keys: refuse
messages: {integer: Digits only}
dto:
  countryCode: {type: string, trim: true, uppercase: true, from: place.country}
  mail: {type: email, lowercase: true, aliases: [email], to: address, message: Bad mail}
  pin: {type: string, default: 007, sensitive: true}
  role: {type: string, default: member, ignore: true, hidden: true}
  price: {type: currency, default: 5, required: true, message: {currency: Bad price}}
  count: {type: integer, widget: range}`);
    const value = Class.from({ place: { country: ' de' }, email: 'A@B.DE', role: 'admin' });
    expect(value.toJSON()).toEqual({
      country_code: 'DE',
      address: 'a@b.de',
      pin: '***',
      price: '5.00',
    });
    expect([value.pin, value.role]).toEqual(['007', 'member']);
    expect(errorsOf(Class, { mail: 'a', price: 'a', count: 'a', other: 1 })).toEqual({
      mail: ['Bad mail'],
      price: ['Bad price'],
      count: ['Digits only'],
      other: ['This field is not allowed.'],
    });
  });

  it('reads UTF-16 with CRLF, by URL, in a folder with accents', () => {
    const text = '\ufeffdto:\r\n  größe:  \r\n    type: integer\r\n';
    const folder = tempFolder({ 'é a/a.yaml': Buffer.from(text, 'utf16le') });
    expect(loadDto(pathToFileURL(join(folder, 'é a/a.yaml'))).from({ größe: '1' }).größe).toBe(1);
  });
});

describe('ref', () => {
  const files = {
    'team.yaml': 'dto:\n  lead: {type: dto, ref: parts/person.yaml, required: true}',
    'parts/person.yaml':
      'dto:\n  age: {type: integer}\n  team: {type: dto, ref: ../team.yaml}\n  kids: {type: array, items: {type: dto, ref: person.yaml}}',
  };

  it('is relative to its file, cached, and may be recursive', () => {
    const folder = tempFolder(files);
    const Team = loadDto(join(folder, 'team.yaml'));
    expect(loadDto(join(folder, 'team.yaml'))).toBe(Team);
    expect(Team.from({ lead: {} }).lead).toBeInstanceOf(loadDto(join(folder, 'parts/person.yaml')));
    expect(failuresOf(Team, { lead: { kids: [{ team: { lead: { age: 'x' } } }] } })).toEqual([
      'lead.kids.0.team.lead.age integer',
    ]);
  });

  it('is read again after an edit, and a broken file fails each time', () => {
    const folder = tempFolder(files);
    const loadTeam = () => loadDto(join(folder, 'team.yaml'));
    loadTeam();
    writeFiles(folder, { 'parts/person.yaml': 'dto:\n  age: {type: integre}' });
    expect(loadTeam).toThrow('person.yaml:2:15');
    expect(loadTeam).toThrow('person.yaml:2:15');
  });
});

describe('a mistake', () => {
  it('is reported with the others, each at its line', () => {
    const error = thrownBy(() =>
      load('dto:\n  a:\n    type: strng\n  b:\n    type: string\n    requierd: true'),
    );
    expect(error.code).toBe('E_INVALID_DTO');
    expect(error.message).toContain(
      'a.yaml:3:11  field "a": "type" cannot be "strng". Did you mean "string"?',
    );
    expect(error.message).toContain(
      'a.yaml:6:5  field "b": unknown key "requierd". Did you mean "required"?',
    );
  });

  it('of indentation is reported once', () => {
    const yaml =
      'dto:\n  home:\n    type: object\n    properties:\n    city: {type: string}\n    zip: {type: string}';
    expect(thrownBy(() => load(yaml)).problems).toMatchObject([
      { line: 4, message: expect.stringContaining('"city", "zip" stand level with it') },
    ]);
  });

  it.each([
    ['string', 'it needs a type'],
    ['{type: string, length: 5}', '"length" must be a map'],
    ['{type: string, length: {mni: 5}}', 'Did you mean "min"?'],
    ['{type: string, length: {min: 1}, minLength: 2}', 'set twice'],
    ['{type: string, minimum: 1}', 'range does not apply to type string'],
    ['{type: string, required: maybe}', '"required" must be true or false'],
    ['{type: string, format: emial}', 'Did you mean "email"?'],
    ['{type: string, pattern: "/(/"}', 'the pattern /(/ cannot be used'],
    ['{type: string, pattern: [a-z]}', 'Put the pattern in quotes'],
    ['{type: string, properties: {a: {type: any}}}', 'properties does not apply'],
    ['{type: string, validators: [{type: maxLenght}]}', 'Did you mean "maxLength"?'],
    ['{type: string, validators: [{type: min}]}', 'needs one value in params'],
    ['{type: integer, enum: [a]}', 'a in enum is not a value of type integer'],
    ['{type: integer, range: {min: low}}', 'low in range'],
    ['{type: integer, default: 0, min: 1}', 'the default breaks'],
    ['{type: ip_address, version: 5}', 'version must be 4 or 6'],
    ['{type: array, properties: {a: {type: any}}}', 'under items'],
    ['{type: array, items: {type: any, hidden: true}}', 'hidden belongs on the array'],
    ['{type: dto}', 'needs a ref'],
    ['{type: string, pattern: }', 'If it starts with #, put it in quotes'],
    ['{type: dto, ref: gone.yaml}', 'does not exist'],
  ])('in %s is named', (property, message) => {
    expect(thrownBy(() => one(property)).problems).toMatchObject([
      { line: 2, message: expect.stringContaining(message) },
    ]);
  });

  it('in the file as a whole is named', () => {
    expect(() => load('name: {type: string}')).toThrow('needs its fields under "dto:"');
    expect(() => load('dto:\n  only: {type: string}')).toThrow('needs the name "only"');
    expect(() => loadDto(join(tempFolder(), 'none.yaml'))).toThrow('does not exist');
  });
});
