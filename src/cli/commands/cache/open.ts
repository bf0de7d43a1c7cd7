import type { TieredCache } from '../../../cache/tiered-cache.ts';
import { withCache } from '../../../cache/with-cache.ts';
import type { CacheSettings } from '../../../config/sections/cache.ts';
import { messageOf, NeuronError } from '../../../support/errors/neuron-error.ts';
import { findProject } from '../../project.ts';

/** Opens the cache from the settings alone, so that it works while the code is broken. */
export async function withProjectCache<T>(
  config: string | undefined,
  work: (cache: TieredCache, settings: CacheSettings) => Promise<T>,
): Promise<T> {
  const { settings, basePath, problems } = findProject(config);
  // A wrong setting gives its default, which would be another cache.
  problems.throwIfAny('E_INVALID_SETTINGS');
  try {
    return await withCache(settings, basePath, work);
  } catch (cause) {
    if (cause instanceof NeuronError) throw cause;
    const message = `The cache cannot be reached: ${messageOf(cause)}`;
    throw new NeuronError('E_CACHE_UNAVAILABLE', message, { cause });
  }
}
