import { join } from 'node:path';
import { describe, expect, it } from 'vitest';
import { assembler, dto, field, loadMapper, mapper } from '../../src/dto/index.ts';
import { tempFolder } from '../helpers/temp-folder.ts';
import { thrownBy } from './helpers.ts';

const phone = field.object({
  number: field.string(),
  kind: field.string().optional(),
  hours: field.array(field.object({ day: field.string() })).optional(),
});

class Contact extends dto({
  name: field.string().from('n').optional(),
  home: field.object({ city: field.string() }).optional(),
  phoneNumbers: field.array(phone).optional(),
  tags: field.array(field.string()).optional(),
}) {}

const map = (paths: any, source: unknown) => mapper(paths).to(Contact).one(source).toJSON();
const load = (yaml: string) => loadMapper(join(tempFolder({ 'map.yaml': yaml }), 'map.yaml'));

describe('a mapper', () => {
  it('reads a file, and walks lists without indexes', () => {
    const contacts = load(`
map:
  user.full_name: contact.name
  user.town: contact.home.city
  phones: contact.phoneNumbers
  phones.type: contact.phoneNumbers.kind
  phones.value: contact.phoneNumbers.number
  phones.open.on: contact.phoneNumbers.hours.day`).to(Contact);
    const phones = [
      { value: '1', kind: 'unmapped' },
      { value: '2', type: 'work', open: [{ on: 'Mo' }, { on: 'Tu' }] },
    ];
    const source = { user: { full_name: 'Ada', town: 'London' }, phones };
    expect(contacts.one(JSON.stringify(source)).toJSON()).toEqual({
      name: 'Ada',
      home: { city: 'London' },
      phoneNumbers: [
        { number: '1' },
        { number: '2', kind: 'work', hours: [{ day: 'Mo' }, { day: 'Tu' }] },
      ],
    });
    expect(contacts.many([{}, { phones: [] }]).map((each) => each.toJSON())).toEqual([
      {},
      { phoneNumbers: [] },
    ]);
  });

  it('moves between single values and lists', () => {
    expect(map({ tel: 'c.phoneNumbers.number' }, { tel: '1' })).toEqual({
      phoneNumbers: [{ number: '1' }],
    });
    expect(map({ tels: 'c.phoneNumbers.number' }, { tels: ['1', '2'] })).toEqual({
      phoneNumbers: [{ number: '1' }, { number: '2' }],
    });
    const posts = [{ labels: ['a', 'b'] }, {}, { labels: ['c'] }];
    expect(map({ 'posts.labels': 'c.tags' }, { posts })).toEqual({ tags: ['a', 'b', 'c'] });
    expect(map({ 'posts.2.labels.0': ['c.name', 'c.tags'] }, { posts })).toEqual({
      name: 'c',
      tags: ['c'],
    });
  });

  it('validates what it maps, and picks no value from many', () => {
    const missing = () => map({ 'p.v': 'c.phoneNumbers.number' }, { p: [{ v: '1' }, {}] });
    expect(Object.keys(thrownBy(missing).errors)).toEqual(['phoneNumbers.1.number']);
    expect(() => map({ 'p.v': 'c.name' }, { p: [{ v: 'a' }, { v: 'b' }] })).toThrow(
      'Name must be text.',
    );
    expect(() => map({ a: 'c.name' }, '{')).toThrow('not valid JSON');
  });

  it('names a target that the DTO lacks, at its line', () => {
    expect(() => load('map:\n  a: c.name\n  b: c.home.ctiy').to(Contact)).toThrow(
      'map.yaml:3:3  the DTO has no field "home.ctiy". Did you mean "city"?',
    );
    expect(() => map({ a: 'name', b: 'c.nmae' }, {})).toThrow(/dto\.name\.\n.*"nmae"/);
    expect(() => map({ a: 'name' }, {})).toThrow('Write it as dto.name');
    expect(() => map({ a: 'c.name', b: 'c.name' }, {})).toThrow('target of two sources');
    expect(() => load('maps: {}')).toThrow('Did you mean "map"?');
  });

  it('refuses paths into prototypes', () => {
    expect(() => mapper({ a: 'c.__proto__.admin' })).toThrow(
      '"__proto__" cannot be part of a path',
    );
    expect(() => mapper({ 'constructor.name': 'c.name' })).toThrow('"constructor" cannot be part');
  });
});

describe('an assembler', () => {
  const contacts = assembler(Contact, (row: { NM: unknown }) => ({ name: row.NM }));

  it('maps one row or many, with errors by index', () => {
    expect(contacts.one({ NM: 'Ada' })).toBeInstanceOf(Contact);
    expect(contacts.many([{ NM: 'Ada' }, { NM: 'Bo' }]).map(({ name }) => name)).toEqual([
      'Ada',
      'Bo',
    ]);
    expect(thrownBy(() => contacts.many([{ NM: 'Ada' }, { NM: 5 }])).errors).toEqual({
      '1.name': ['Name must be text.'],
    });
  });
});
