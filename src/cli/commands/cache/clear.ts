import { clearCache } from '../../../cache/clear-cache.ts';
import { confirm, count, note, print } from '../../terminal.ts';
import { withProjectCache } from './open.ts';

interface Options {
  readonly config: string | undefined;
  readonly type: string | undefined;
  readonly expired: boolean;
  readonly tag: readonly string[];
  readonly force: boolean;
}

export function clear({ config, type, expired, tag: tags, force }: Options): Promise<boolean> {
  const tagged = tags.length > 0 && `tagged ${tags.join(' or ')}`;
  const words = ['Remove all', expired && 'expired', type, 'cache entries', tagged];
  return withProjectCache(config, async (cache, { storage }) => {
    if (storage === 'memory') {
      note('Memory storage lives in each server process. Restart them to clear it.');
      return false;
    }
    if (!force && !(await confirm(`${words.filter(Boolean).join(' ')}?`))) {
      note('Nothing was removed.');
      return false;
    }
    const removed = await clearCache(cache, { type, expired, tags });
    print(`Removed ${count(removed, 'entry', 'entries')}.`);
    return true;
  });
}
