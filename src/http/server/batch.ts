import { setImmediate } from 'node:timers';

/** Larger batches gain nothing more, and a finished answer waits for the rest of its batch. */
const MOST_REQUESTS = 16;

interface Batch {
  readonly started: Promise<void>;
  start(): void;
  size: number;
}

let open: Batch | undefined;

/**
 * Resolves when the batch is full, or else once the event loop has read every socket that is
 * ready. Those who joined it then run back to back.
 */
export function joinBatch(): Promise<void> {
  open ??= openBatch();
  const batch = open;
  if (++batch.size === MOST_REQUESTS) batch.start();
  return batch.started;
}

function openBatch(): Batch {
  let start = (): void => {};
  const started = new Promise<void>((resolve) => {
    start = () => {
      if (open?.started === started) open = undefined;
      resolve();
    };
  });
  setImmediate(start);
  return { started, start, size: 0 };
}
