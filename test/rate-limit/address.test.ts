import fc from 'fast-check';
import { describe, expect, it } from 'vitest';
import { limitSection } from '../../src/config/sections/limit.ts';
import { addressMatcher, networkOf } from '../../src/rate-limit/address.ts';
import { fromValue } from '../../src/support/yaml/node.ts';

describe('networkOf', () => {
  it.each([
    ['203.0.113.9', '203.0.113.9'],
    ['203.0.113.9:50123', '203.0.113.9'],
    ['::ffff:203.0.113.9', '203.0.113.9'],
    ['::FFFF:cb00:7109', '203.0.113.9'],
    ['2001:DB8:0:1:aaaa:bbbb:cccc:dddd', '2001:db8:0:1::/64'],
    ['2001:db8::1:0:0:0:1', '2001:db8:0:1::/64'],
    ['[2001:db8::7]:443', '2001:db8:0:0::/64'],
    ['fe80::1%eth0', 'fe80:0:0:0::/64'],
    ['::', '0:0:0:0::/64'],
    ['not:an:address', 'not:an:address'],
  ])('%s is %s', (address, network) => {
    expect(networkOf(address)).toBe(network);
  });

  it('gives one answer for every spelling of an IPv6 address', () => {
    const same = fc.property(fc.ipV6(), (address) => {
      const shortest = new URL(`http://[${address}]`).hostname;
      expect(networkOf(address)).toBe(networkOf(shortest));
      expect(networkOf(address)).toMatch(/::\/64$|^[\d.]+$/);
    });
    fc.assert(same, { seed: 4, numRuns: 500 });
  });
});

describe('the allow list', () => {
  it('matches addresses and ranges of both families', () => {
    const allows = addressMatcher(['10.0.0.0/8', '203.0.113.9', '2001:db8::/32']);
    const inside = ['10.9.8.7', '::ffff:10.0.0.1', '203.0.113.9', '2001:db8:5::1'];

    expect([...inside, '11.0.0.1', '2001:db9::1', 'unknown', ''].filter(allows)).toEqual(inside);
  });

  it.each(['localhost', '10.0.0.0/33', '10.0.0/8', '::/129'])('refuses %s', (entry) => {
    expect(() => limitSection('rate_limit').allow.parse(fromValue([entry]))).toThrow(
      `unlike "${entry}"`,
    );
  });
});
