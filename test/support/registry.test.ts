import { describe, expect, it, vi } from 'vitest';
import { Registry, RegistryKey } from '../../src/support/registry.ts';

describe('Registry', () => {
  it('holds values by name, apart from other registries', () => {
    const registry = new Registry().set('a', 1).set('nothing', undefined);
    expect([registry.get('a'), registry.has('nothing'), registry.has('constructor')]).toEqual([
      1,
      true,
      false,
    ]);
    expect(new Registry().has('a')).toBe(false);
    expect([registry.delete('a'), registry.delete('a'), registry.get('a')]).toEqual([
      true,
      false,
      undefined,
    ]);
  });

  it('keeps typed keys of one name apart', () => {
    const [one, other] = [new RegistryKey('a'), new RegistryKey('a')];
    const registry = new Registry().set(one, 1);
    expect([registry.get(one), registry.get(other), registry.get('a')]).toEqual([
      1,
      undefined,
      undefined,
    ]);
  });

  it('runs a factory once, when it is first read', () => {
    const create = vi.fn((registry: Registry) => ({ host: registry.get('host') }));
    const registry = new Registry().factory('mailer', create).set('host', 'h');
    expect(registry.has('mailer')).toBe(true);
    expect(create).not.toHaveBeenCalled();
    expect(registry.get('mailer')).toEqual({ host: 'h' });
    expect(registry.get('mailer')).toBe(registry.get('mailer'));
  });

  it('tries a factory again after it has thrown', () => {
    const registry = new Registry().factory('mailer', (each) => each.require('host'));
    expect(() => registry.get('mailer')).toThrow('The registry holds no "host".');
    expect(registry.set('host', 'h').get('mailer')).toBe('h');
  });

  it('names a factory that needs itself', () => {
    const registry = new Registry()
      .factory('a', (each) => each.get('b'))
      .factory('b', (each) => each.get('a'));
    expect(() => registry.get('a')).toThrow('The factory of "a" needs its own result.');
  });

  it('suggests a key for one that is required and missing', () => {
    expect(() => new Registry().set('mailer', 1).require('mialer')).toThrow(
      'Did you mean "mailer"?',
    );
  });

  it('gives a live reference before the key is written', () => {
    const registry = new Registry();
    const reference = registry.ref('a');
    const seen = [reference.value];
    for (const value of [1, 2]) {
      registry.set('a', value);
      seen.push(reference.value);
    }
    expect(seen).toEqual([undefined, 1, 2]);
  });

  it('keeps a replacement over later writes, until it is undone', () => {
    const registry = new Registry();
    const undoFirst = registry.replace('mailer', 'fake');
    const undoSecond = registry.replace('mailer', 'other fake');
    registry.set('mailer', 'real');
    undoFirst();
    undoFirst();
    expect(registry.get('mailer')).toBe('other fake');
    undoSecond();
    expect(registry.get('mailer')).toBe('real');
  });
});
