import type { Application } from 'neuron-mvc';
import { expectTypeOf } from 'vitest';
import { RegistryKey } from '../../src/support/registry.ts';

declare module '../../src/support/registry.ts' {
  interface RegistryEntries {
    started: Date;
  }
}

declare const app: Application;
const visits = new RegistryKey<number>('visits');

expectTypeOf(app.registry.get('started')).toEqualTypeOf<Date | undefined>();
expectTypeOf(app.registry.require(visits)).toEqualTypeOf<number>();
expectTypeOf(app.registry.ref(visits).value).toEqualTypeOf<number | undefined>();
expectTypeOf(app.registry.get('other')).toEqualTypeOf<unknown>();
// @ts-expect-error: the name is declared as a Date
app.registry.set('started', 'today');
// @ts-expect-error: the key is for a number
app.registry.factory(visits, () => 'many');
