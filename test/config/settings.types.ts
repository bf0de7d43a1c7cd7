import { dto, field, type Settings } from 'neuron-mvc';
import { expectTypeOf } from 'vitest';

declare const settings: Settings;
class Mail extends dto({ host: field.string() }) {}

expectTypeOf(settings.get('cache', 'ttl')).toEqualTypeOf<number>();
expectTypeOf(settings.get('login_limit', 'enabled')).toEqualTypeOf<boolean>();
expectTypeOf(settings.get('system', 'url')).toEqualTypeOf<string | undefined>();
expectTypeOf(settings.require('system', 'url')).toEqualTypeOf<string>();
expectTypeOf(settings.get('mail', 'host')).toEqualTypeOf<unknown>();
expectTypeOf(settings.require<number>('mail', 'port')).toEqualTypeOf<number>();
expectTypeOf(settings.validate('mail', Mail)).toEqualTypeOf<Mail>();
