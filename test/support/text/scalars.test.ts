import { expect, it } from 'vitest';
import {
  formatSize,
  parseBoolean,
  parseDecimal,
  parseSize,
} from '../../../src/support/text/scalars.ts';

it('parseBoolean takes the usual words in any case, and nothing else', () => {
  expect(['True', 'yes', 'ON', '1'].map(parseBoolean)).toEqual(Array(4).fill(true));
  expect(['FALSE', 'No', 'off', '0'].map(parseBoolean)).toEqual(Array(4).fill(false));
  expect(['', '2', 'constructor'].map(parseBoolean)).toEqual(Array(3).fill(undefined));
});

it('parseDecimal takes plain notation only', () => {
  expect(['3000', '-1.5', '+.5', '007'].map(parseDecimal)).toEqual([3000, -1.5, 0.5, 7]);
  const refused = ['', ' ', '0x10', '1e3', '1,5', 'Infinity', '9'.repeat(400)];
  expect(refused.map(parseDecimal)).toEqual(refused.map(() => undefined));
});

it('parseSize counts in steps of 1024', () => {
  expect(['10', '1kb', '1.5 MB', '1GiB', '2k'].map(parseSize)).toEqual([
    10,
    1024,
    1.5 * 2 ** 20,
    2 ** 30,
    2048,
  ]);
  expect(['', '-1', 'mb', '1tb'].map(parseSize)).toEqual(Array(4).fill(undefined));
});

it('formatSize picks the unit', () => {
  expect([0, 1023, 1536, 10 * 2 ** 20, 2 ** 41].map(formatSize)).toEqual([
    '0 bytes',
    '1023 bytes',
    '1.5 kB',
    '10 MB',
    '2048 GB',
  ]);
});
