export type { Live } from './live.ts';
export type { LiveHelper } from './pages/helper.ts';
export { default } from './plugin.ts';
export type { PublishedEvent } from './testing.ts';
