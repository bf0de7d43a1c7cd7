/** Calls `expire` after `ms`, unless the function that it returns is called first. */
export function startDeadline(ms: number, expire: () => void): () => void {
  let lastChance: NodeJS.Immediate | undefined;
  // Timers run before sockets are read, so after a busy spell the answer may already be waiting.
  const timer = setTimeout(() => {
    lastChance = setImmediate(expire);
  }, ms);
  return () => {
    clearTimeout(timer);
    clearImmediate(lastChance);
  };
}
