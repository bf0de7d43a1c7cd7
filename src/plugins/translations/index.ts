export type { Formats } from './formats.ts';
export type { MessageKey, Messages, Translate } from './message-types.ts';
export { default } from './plugin.ts';
export type { Translations } from './set-up.ts';
