const SIGNALS = ['SIGTERM', 'SIGINT'] as const;

// Ctrl-C reaches a process twice at once: from the terminal, and from npm or the supervisor.
const ECHO_MS = 1000;
const LINGER_MS = 250;

interface SignalHandlers {
  stop(signal: NodeJS.Signals): void;
  /** Ctrl-C was pressed again. */
  insist(): void;
}

/** Gives the function that removes the handlers. */
export function onStopSignals({ stop, insist }: SignalHandlers): () => void {
  let firstAt: number | undefined;
  const handle = (signal: NodeJS.Signals): void => {
    if (firstAt === undefined) {
      firstAt = performance.now();
      stop(signal);
    } else if (signal === 'SIGINT' && performance.now() - firstAt > ECHO_MS) {
      insist();
    }
  };
  for (const signal of SIGNALS) process.on(signal, handle);
  return () => {
    for (const signal of SIGNALS) process.off(signal, handle);
  };
}

/** Lets the process end by itself, but not be held by a timer or socket that nobody closed. */
export function exitSoon(): void {
  setTimeout(() => process.exit(), LINGER_MS).unref();
}

/** A longer delay overflows Node's timers, which then fire at once. */
export function toTimerDelay(seconds: number): number {
  return Math.min(seconds * 1000, 2 ** 31 - 1);
}
