import type { Client } from 'pg';

const RECONNECT_MS = 1000;

/** Listens on a connection of its own, and on a new one after each loss. Gives the way to stop. */
export function listenOn(
  createClient: () => Client,
  channel: string,
  listener: (payload: string) => void,
): () => Promise<void> {
  let client: Client;
  let retry: NodeJS.Timeout | undefined;
  let isStopped = false;
  const connect = async (): Promise<void> => {
    const own = createClient();
    client = own;
    // Every failure ends the client. The pool is the one to report an outage.
    const end = (): void => void own.end().catch(() => {});
    own.on('error', end);
    own.once('end', () => {
      if (!isStopped) retry = setTimeout(connect, RECONNECT_MS);
    });
    own.on('notification', ({ payload = '' }) => listener(payload));
    await own
      .connect()
      .then(() => own.query(`listen ${own.escapeIdentifier(channel)}`))
      .catch(end);
  };
  void connect();
  return () => {
    isStopped = true;
    clearTimeout(retry);
    return client.end().catch(() => {});
  };
}
