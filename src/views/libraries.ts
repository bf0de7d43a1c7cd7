import { createRequire } from 'node:module';

// Loaded on first use, so that an API pays nothing for them; by `require`, because a template
// that calls `markdown(text)` cannot wait for an import.
const require = createRequire(import.meta.url);

export const loadEta = (): typeof import('eta') => require('eta');
export const loadMarked = (): typeof import('marked') => require('marked');
