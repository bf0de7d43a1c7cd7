import type { Worker } from 'node:cluster';

/** The part of node:cluster's own messages that passes a connection and confirms it. */
interface Message {
  readonly act?: string;
  readonly seq?: number;
  readonly ack?: number;
}

interface Handle {
  close(): void;
}

/**
 * node:cluster holds on to a connection until the worker confirms that it has it. If the worker
 * dies first, it holds on for ever: the client hangs and a descriptor leaks. There is no public
 * hook for this, so the messages are watched. Should they change, this does nothing.
 */
export function closeStrandedConnections({ process: child }: Worker): void {
  const unconfirmed = new Map<number | undefined, Handle>();
  child.send = new Proxy(child.send ?? (() => false), {
    apply(send, self, args: [Message?, Handle?]) {
      const [message, handle] = args;
      if (message?.act === 'newconn' && handle) unconfirmed.set(message.seq, handle);
      return Reflect.apply(send, self, args);
    },
  });
  child.on('internalMessage', ({ ack }: Message) => unconfirmed.delete(ack));
  child.once('exit', () => {
    for (const handle of unconfirmed.values()) handle.close();
  });
}
