export type { Abilities, Access } from './access.ts';
export { default } from './plugin.ts';
export { forGuests, type Policy, policy, type Rule } from './policy.ts';
