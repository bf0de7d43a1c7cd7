import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { describe, expect, it } from 'vitest';
import { dto, field, UploadedFile } from '../../src/dto/index.ts';
import { runWithAmbient } from '../../src/support/ambient.ts';
import { tempFolder } from '../helpers/temp-folder.ts';
import { errorsOf, read, refused } from './helpers.ts';

const PNG = Buffer.from('89504e470d0a1a0a0000000d49484452', 'hex');
const SVG = Buffer.from('<?xml version="1.0"?>\n<!-- logo -->\n<svg><script>1</script></svg>');
const base64 = (bytes: Buffer) => bytes.toString('base64');

describe('conversion', () => {
  // biome-ignore format: a table
  const cases: [string, any, [unknown, unknown][], unknown[]][] = [
    ['string', field.string(), [['0', '0'], [' a\n', ' a\n']], [5, true, ['a'], {}]],
    ['integer', field.integer(), [[0, 0], ['0', 0], ['-0', 0], [-0, 0], ['-12', -12], ['5.0', 5], ['9007199254740991', 2 ** 53 - 1]],
      ['', '12abc', '0x10', NaN, '1.5', 1.5, '1e3', ' 1', '1\n', 2 ** 53, '9007199254740993', '1.00000000000000001', true, [1]]],
    ['float', field.float(), [[5, 5], ['1.5', 1.5], ['.5', 0.5]], ['', '1,5', 'Infinity', Infinity, NaN, '0x10', '1.5\n', '9007199254740993']],
    ['numeric', field.numeric(), [['7', 7], [2.5, 2.5]], ['seven']],
    ['boolean', field.boolean(), [[false, false], [1, true], [0, false], ['0', false], ['YES', true], ['Off', false], ['True', true], ['', false]],
      [2, 'y', 'true\n', [], 'null']],
    ['currency', field.currency(), [['12.5', '12.50'], [19.99, '19.99'], ['007', '7.00'], ['-0', '0.00'], ['-.5', '-0.50'], ['12345678901234567890.12', '12345678901234567890.12']],
      ['1.005', 0.1 + 0.2, '$5', '1,50', '1.', '.', '1e3', 1e21, 2 ** 60, '5\n']],
    ['date', field.date(), [['2024-02-29', '2024-02-29'], ['2000-02-29', '2000-02-29']],
      ['2023-02-29', '1900-02-29', '2024-13-01', '2024-00-10', '2024-04-31', '2024-1-5', '03/04/2025', '2024-01-15\n', '2024-01-15T00:00:00Z']],
    ['date d/m/Y', field.date({ format: 'd/m/Y' }), [['03/04/2025', '2025-04-03'], ['3/4/2025', '2025-04-03'], ['2025-04-03', '2025-04-03']], ['04/13/2025', '01/00/2025', '03.04.2025']],
    ['date m/d/Y', field.date({ format: 'm/d/Y' }), [['03/04/2025', '2025-03-04']], ['13/04/2025']],
    ['date M j, Y', field.date({ format: 'M j, Y' }), [['may 7, 2025', '2025-05-07']], ['Mai 7, 2025']],
    ['date Ymd', field.date({ format: 'Ymd' }), [['20250111', '2025-01-11']], ['2025111']],
    ['date_time', field.dateTime(), [
      ['2024-01-15T10:30:00.123456+02:00', new Date('2024-01-15T08:30:00.123Z')], ['2024-01-15t10:30:00z', new Date('2024-01-15T10:30:00Z')],
      ['2024-01-15 10:30:00', new Date('2024-01-15T10:30:00Z')], ['2024-01-15T10:30', new Date('2024-01-15T10:30:00Z')],
      ['0050-01-01T00:00:00-00:30', new Date('0050-01-01T00:30:00Z')], [new Date(5), new Date(5)]],
      ['2024-02-30 10:00:00', '2024-01-15', '2024-01-15T24:00', '2024-01-15T10:30\n', new Date(NaN), 1705314600]],
    ['time', field.time(), [['14:30', '14:30:00'], ['14:30:05', '14:30:05'], ['2:30:00 PM', '14:30:00'], ['12:00 am', '00:00:00'], ['12:15PM', '12:15:00']],
      ['24:00', '14:60', '13:00 PM', '0:30 AM', '14', '14:30\n']],
    ['array', field.array(field.integer()), [[[], []], [['1', 2], [1, 2]], ['[1, "2"]', [1, 2]]], ['1', '[1', '{}', { 0: 1 }, [null]]],
    ['any', field.any(), [[0, 0], [{ a: [null] }, { a: [null] }]], [null]],
  ];

  describe.each(cases)('%s', (_, subject, accepted, others) => {
    it('converts what it should', () => {
      expect(accepted.map(([input]) => [input, read(subject, input)])).toEqual(accepted);
    });
    it('refuses the rest', () => {
      expect(others.filter((input) => !read(subject, input).codes)).toEqual([]);
    });
  });

  it('names the comma, and the expected form of a date', () => {
    const Order = dto({ weight: field.float(), price: field.currency(), due: field.date() });
    expect(errorsOf(Order, { weight: '1,5', price: '1,50', due: '03/04/2025' })).toEqual({
      weight: [expect.stringContaining('comma')],
      price: [expect.stringContaining('comma')],
      due: ['Due must be a real date in the form YYYY-MM-DD.'],
    });
  });
});

describe('text formats', () => {
  // biome-ignore format: a table
  const cases: [string, any, string[], string[]][] = [
    ['email', field.email(), ["o'brien+x@mail.example.co.uk", '"a b@c"@example.com', 'a@[192.0.2.1]', 'a@[IPv6:2001:db8::1]', 'a@xn--bcher-kva.xn--p1ai', `${'a'.repeat(64)}@b.co`],
      ['a', 'a@b', 'a..b@c.de', '.a@c.de', 'a@-b.de', 'a b@c.de', 'a@b@c.de', 'a@[300.1.1.1]', `${'a'.repeat(65)}@b.co`, `a@${'b'.repeat(64)}.co`]],
    ['uuid', field.uuid(), ['018f4d2e-7c1a-7b3c-9d4e-0123456789AB', '00000000-0000-0000-0000-000000000000'], ['018f4d2e7c1a7b3c9d4e0123456789ab']],
    ['ip', field.ipAddress(), ['192.0.2.1', '2001:db8::1', '::ffff:192.0.2.1'], ['256.0.0.1', '01.2.3.4', 'fe80::1%eth0']],
    ['ipv4', field.ipAddress({ version: 4 }), ['192.0.2.1'], ['::1']],
    ['ipv6', field.ipAddress({ version: 6 }), ['::1'], ['192.0.2.1']],
    ['url', field.url(), ['https://example.com/a?b#c', 'HTTP://localhost:3000', 'https://bücher.example'],
      ['/a', 'example.com', 'javascript:alert(1)', 'ftp://example.com', 'http:example.com', 'http:///a', 'http://', ' http://a.de', 'http://a.de\\b', 'http://a:99999']],
    ['url with schemes', field.url({ schemes: ['mailto', 'ftp'] }), ['mailto:a@b.de', 'ftp://a.de'], ['https://a.de', 'mailto:']],
    ['name', field.name(), ["O'Brien", 'D’Arcy', 'José', 'Jose\u0301', '李明', 'अनिल', 'King, Jr.', 'Anne-Marie'], ['R2D2', '<b>', '...', 'a_b']],
    ['phone', field.phoneNumber(), ['(202) 555-0100', '+49 89 1234567', '089/1234567', '+44 (0)20 7946 0958', '202.555.0100 x12'], ['12345', 'call me', '(202 555-0100', '1'.repeat(16)]],
    ['us phone', field.usPhoneNumber(), ['(202) 555-0100', '2025550100', '+1 202-555-0100'], ['555-0100', '+49 89 1234567', '(102) 555-0100']],
    ['international phone', field.intlPhoneNumber(), ['+49 89 1234567', '0049 89 1234567', '+1 (202) 555-0100'], ['(202) 555-0100', '+0 89 1234567']],
    ['phone, international', field.phoneNumber({ format: 'international' }), ['+49 89 1234567'], ['089 1234567']],
    ['ein', field.ein(), ['12-3456789'], ['123456789', '12-345678']],
    ['upc', field.upc(), ['036000291452'], ['036000291453', '03600029145']],
    ['base64', field.base64(), ['YQ==', 'YWI=', 'a+/b', 'a-_b'], ['YQ', 'a+_b', 'Y===', '====', 'YQ=a']],
    ['image', field.image(), [base64(PNG), `data:image/png;base64,${base64(PNG)}`, '/9j/4AAQ', btoa('GIF89a..'), btoa('RIFF....WEBPVP8 ')],
      [btoa('plain text'), base64(SVG), `data:image/gif;base64,${base64(PNG)}`, `data:text/html;base64,${base64(PNG)}`]],
  ];

  it.each(cases)('%s', (_, subject, good, bad) => {
    expect(good.map((text) => read(subject, text))).toEqual(good);
    const wrong = [...bad, ...good.map((text) => `${text}\n`)];
    expect(wrong.filter((text) => !read(subject, text).codes)).toEqual([]);
  });

  it('answers for megabytes of nearly valid text', () => {
    const texts = ['1', 'a', 'a.', '1 ', '0,', '/'].map((unit) => `${unit.repeat(1e6)}\n`);
    const others = [
      field.integer(),
      field.currency(),
      field.date(),
      field.dateTime(),
      field.time(),
    ];
    for (const subject of [...cases.map(([, each]) => each), ...others]) {
      for (const text of texts) expect(read(subject, text).codes).toHaveLength(1);
    }
  });

  it('limits the size of an image, and takes SVG only by name', () => {
    expect(read(field.image({ maxSize: 16 }), base64(PNG))).toBe(base64(PNG));
    expect(read(field.image({ maxSize: 15 }), base64(PNG))).toEqual(refused('max_size'));
    expect(read(field.image({ types: ['image/*'] }), base64(SVG))).toEqual(refused('file_type'));
    expect(read(field.image({ types: ['image/svg+xml'] }), base64(SVG))).toBe(base64(SVG));
  });
});

describe('a date_time with no offset', () => {
  const at = (text: string, timezone?: string) =>
    read(field.dateTime(), text, { timezone }).toISOString();

  it('is read in the given zone, across clock changes', () => {
    expect(at('2024-07-01T12:00', 'Europe/Berlin')).toBe('2024-07-01T10:00:00.000Z');
    expect(at('2024-03-31T02:30', 'Europe/Berlin')).toBe('2024-03-31T01:30:00.000Z');
    expect(at('2024-03-31T03:30', 'Europe/Berlin')).toBe('2024-03-31T01:30:00.000Z');
    expect(at('2024-11-03T01:30', 'America/New_York')).toBe('2024-11-03T05:30:00.000Z');
    expect(at('2024-01-01T00:00', 'Asia/Kathmandu')).toBe('2023-12-31T18:15:00.000Z');
    expect(() => at('2024-01-01T00:00', 'Mars/Base')).toThrow('"Mars/Base" is not a time zone');
  });

  it('takes the zone of the application that it is read in', async () => {
    const inZone = (timezone: string) =>
      runWithAmbient({ timezone }, () => Promise.resolve().then(() => at('2024-01-01T12:00')));
    expect(await Promise.all([inZone('Asia/Tokyo'), inZone('America/Chicago')])).toEqual([
      '2024-01-01T03:00:00.000Z',
      '2024-01-01T18:00:00.000Z',
    ]);
  });
});

describe('file', () => {
  const upload = (name: string, content: Buffer | string) => {
    const path = join(tempFolder({ upload: content }), 'upload');
    return new UploadedFile({ path, name, size: Buffer.byteLength(content) });
  };

  it('judges the type by content', () => {
    const images = field.file({ types: ['image/*'], maxSize: '1kb' });
    expect(read(images, upload('notes.txt', PNG)).type).toBe('image/png');
    expect(read(images, upload('a.png', '<html><script>1</script>'))).toEqual(refused('file_type'));
    expect(read(images, upload('a.png', SVG))).toEqual(refused('file_type'));
    expect(read(images, upload('a.png', Buffer.concat([PNG], 1025)))).toEqual(refused('max_size'));
    expect(upload('a.csv', 'a,b\n1,2').type).toBe('text/csv');
    expect(upload('a.csv', Buffer.from([0, 1, 2])).type).toBe('application/octet-stream');
  });

  it('cannot be forged by JSON', () => {
    expect(read(field.file(), { path: 'secret.txt', name: 'a', size: 1 })).toEqual(refused('file'));
  });

  it('can be read and kept, and shows no path', async () => {
    const file = upload('..\\../a\r\n.png', PNG);
    const destination = join(tempFolder(), 'covers/1.png');
    await file.saveAs(destination);
    expect(readFileSync(destination)).toEqual(PNG);
    expect(await file.bytes()).toEqual(PNG);
    expect(Buffer.concat(await file.stream().toArray())).toEqual(PNG);
    expect(file.toJSON()).toEqual({ name: 'a.png', size: 16, type: 'image/png' });
  });
});
