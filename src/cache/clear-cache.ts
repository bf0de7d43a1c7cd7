import { NeuronError } from '../support/errors/neuron-error.ts';
import { didYouMean } from '../support/errors/suggest.ts';
import { isOfType, PAGE } from './entry.ts';
import { checkTags } from './pages/page-cache.ts';
import { isDead, type TieredCache } from './tiered-cache.ts';

const BUILT_IN_TYPES = [PAGE, 'view', 'html', 'markdown', 'json', 'xml'];

/** Each one that is given narrows what is cleared. */
export interface ClearCacheOptions {
  /** `page`, a view format, or `view` for all formats. */
  readonly type?: string;
  /** Only what has expired or been invalidated. */
  readonly expired?: boolean;
  /** Only pages with any of these tags. */
  readonly tags?: readonly string[];
}

/** The work of `mvc:cache:clear`. Gives the count of entries removed; rejects if the storage is unavailable. */
export async function clearCache(
  cache: TieredCache,
  options: ClearCacheOptions = {},
): Promise<number> {
  const { type, expired = false } = options;
  const tags = checkTags(options.tags ?? []);
  if (type !== undefined) await checkType(cache, type);
  if (tags.length > 0) {
    if (expired || (type ?? PAGE) !== PAGE) {
      const message =
        'Tags belong to pages, expired or not. Give tags alone, or with the type "page".';
      throw new NeuronError('E_INVALID_ARGUMENT', message);
    }
    return cache.clearTagged(tags);
  }
  if (!expired) return cache.clear({ type });
  if (type === undefined) return cache.gc();
  return cache.remove((listed) => isOfType(listed.entry, type) && isDead(listed));
}

/** An application may have view types of its own, so a type in the storage is known too. */
async function checkType(cache: TieredCache, type: string): Promise<void> {
  if (BUILT_IN_TYPES.includes(type)) return;
  for await (const { entry } of cache.entries()) if (entry.type === type) return;
  const message = `The cache has no type "${type}". Use one of ${BUILT_IN_TYPES.join(', ')}.`;
  throw new NeuronError('E_INVALID_ARGUMENT', message + didYouMean(type, BUILT_IN_TYPES));
}
