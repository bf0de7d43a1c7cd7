import fc from 'fast-check';
import { describe, expect, it } from 'vitest';
import { readAssignments } from '../../src/config/sources/assignments.ts';
import { Problems } from '../../src/support/errors/problems.ts';
import { load } from './load.ts';

const SAMPLES = {
  'config/neuron.yaml':
    'server:\n  port: "3001"\ncache:\n  json: True\n  xml: yes\ndatabase:\n  name: café\n  password: 1e3\n',
  'config/neuron.ini':
    '[server]\nport = "3001"\n[cache]\njson = True\nxml = yes\n[database]\nname = café\npassword = 1e3\n',
  '.env':
    'PORT="3001"\nCACHE_JSON=True\nCACHE_XML=yes\nDATABASE_NAME=café\nDATABASE_PASSWORD=1e3\n',
};

const SAVED_AS = {
  'UTF-8': (text: string) => text,
  'UTF-8 with a mark': (text: string) => `\ufeff${text}`,
  'UTF-16': (text: string) => Buffer.from(`\ufeff${text}`, 'utf16le'),
  'big-endian UTF-16': (text: string) => Buffer.from(`\ufeff${text}`, 'utf16le').swap16(),
  CRLF: (text: string) => text.replaceAll('\n', '\r\n'),
  'lines with trailing blanks': (text: string) => text.replaceAll('\n', ' \t\n'),
};

describe.each(Object.entries(SAMPLES))('%s', (file, text) => {
  it.each(Object.entries(SAVED_AS))('reads the same as %s', (_, save) => {
    const { settings, errors, warnings } = load({ [file]: save(text) });
    expect([errors, warnings]).toEqual([[], []]);
    expect(settings.get('server', 'port')).toBe(3001);
    expect(settings.section('cache')).toMatchObject({ json: true, xml: true });
    expect(settings.section('database')).toMatchObject({ name: 'café', password: '1e3' });
  });

  it('is refused by name as Windows-1252', () => {
    expect(load({ [file]: Buffer.from(text, 'latin1') }).errors).toEqual([
      expect.stringContaining('Windows-1252'),
    ]);
  });
});

describe('.env', () => {
  it.each([
    ['export DATABASE_PASSWORD = abc # note', 'abc'],
    ['DATABASE_PASSWORD=a#b=c;$HOME', 'a#b=c;$HOME'],
    ['DATABASE_PASSWORD=#fff', '#fff'],
    ['DATABASE_PASSWORD= # none', undefined],
    ["DATABASE_PASSWORD=it's", "it's"],
    [String.raw`DATABASE_PASSWORD=' a\n # b '`, String.raw` a\n # b `],
    [String.raw`DATABASE_PASSWORD="a\n\"b\" \d" # note`, 'a\n"b" \\d'],
    ['DATABASE_PASSWORD="one\nPORT=two"', 'one\nPORT=two'],
  ])('reads %j', (text, password) => {
    const { settings, errors } = load({ '.env': `# comment\n\n${text}\n` });
    expect([settings.get('database', 'password'), errors]).toEqual([password, []]);
  });

  it.each([
    ['A=1\nPORT: 80', '.env:2  this line is not of the form NAME=value.'],
    ['A=1\nA=2', '.env:2  duplicate variable A; it is already set on line 1.'],
    ['A="open\nB=2', '.env:1  the quote that opens the value of A is never closed.'],
    ['A="a"b', '.env:1  the value of A goes on after its closing quote. Quote all of it.'],
  ])('refuses %j', (text, message) => {
    expect(load({ '.env': text }).errors).toEqual([message]);
  });
});

describe('INI', () => {
  it('reads sections, lists, comments and paths', () => {
    const ini = String.raw`; comment
[own] ; note
count = 3 ; note
quoted = "3"
code = 007
path = "C:\new"
pair = a;b
[cors]
origins[] = a
origins[] = b
[own]
empty =`;
    const { settings } = load({ 'config/config.ini': ini });
    expect(settings.section('own')).toEqual({
      count: 3,
      quoted: '3',
      code: '007',
      path: 'C:\\new',
      pair: 'a;b',
      empty: null,
    });
    expect(settings.get('cors', 'origins')).toEqual(['a', 'b']);
  });

  it('warns of a section in capitals', () => {
    expect(load({ 'config/neuron.ini': '[Server]\nPort = 1' }).warnings).toEqual([
      'config/neuron.ini:1  unknown section "Server". Did you mean "server"?',
    ]);
  });

  it('reports each line that it cannot use', () => {
    expect(load({ 'config/neuron.ini': 'a = 1\n[own\n[own]\nb = 1\nb = 2' }).errors).toEqual([
      'config/neuron.ini:1  "a" is in no section. Put a line such as [server] above it.',
      'config/neuron.ini:2  this line is not of the form key = value, or [section].',
      'config/neuron.ini:5  duplicate key "b"; it is already set on line 4.',
    ]);
  });
});

describe.each(['env', 'ini'] as const)('the %s reader', (dialect) => {
  const tricky = fc.string({ unit: fc.constantFrom(...'an1 \t\n"\'\\#;=[]é') });
  const read = (text: string, problems = new Problems()) => [
    ...readAssignments(text, 'file', dialect, problems),
  ];

  it('gives back any quoted text', () => {
    const property = fc.property(tricky, (value) => {
      const lines = read(`A="${value.replace(/["\\]/g, '\\$&')}" # note\nB=1`);
      expect(lines).toMatchObject([{ key: 'A', node: { text: value } }, { key: 'B' }]);
    });
    fc.assert(property, { seed: 1, numRuns: 500 });
  });

  it('never passes over a line in silence', () => {
    const property = fc.property(tricky, (text) => {
      const problems = new Problems();
      const outcomes = read(text, problems).length + problems.errors.length;
      const comment = dialect === 'env' ? /^\s*(#|$)/ : /^\s*([#;]|$)/;
      expect(outcomes > 0).toBe(text.split('\n').some((line) => !comment.test(line)));
    });
    fc.assert(property, { seed: 1, numRuns: 1000 });
  });
});
