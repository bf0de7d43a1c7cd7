import { type Agent, type IncomingHttpHeaders, request } from 'node:http';
import { text } from 'node:stream/consumers';

const TIMEOUT_MS = 10_000;

export interface Call {
  readonly path: string;
  readonly method?: string;
  readonly headers?: Record<string, string>;
  readonly json?: object;
  /** Without one, the call has a connection of its own. */
  readonly agent?: Agent;
  /** Runs when half of the body is sent. The rest waits for it. */
  readonly midway?: () => Promise<unknown>;
}

export interface Answer {
  /** `cut`: the connection ended before the whole response. `hung`: none came in time. */
  readonly status: number | 'refused' | 'cut' | 'hung';
  readonly headers: IncomingHttpHeaders;
  readonly body: string;
  /** When the request began to travel on an open connection, if it did. */
  readonly sentAt?: number;
}

/** One request to loopback. It never rejects and never retries, so every failure is seen. */
export function send(port: number, call: Call): Promise<Answer> {
  const { path, method, agent = false, json, midway } = call;
  const body = json ? JSON.stringify(json) : '';
  const headers = { ...call.headers, ...(json && { 'content-type': 'application/json' }) };
  const signal = AbortSignal.timeout(TIMEOUT_MS);
  const outgoing = request({ host: '127.0.0.1', port, path, method, headers, agent, signal });

  return new Promise((resolve) => {
    let sentAt: number | undefined;
    const fail = ({ code }: NodeJS.ErrnoException): void => {
      const broken = code === 'ECONNREFUSED' ? 'refused' : 'cut';
      resolve({ status: signal.aborted ? 'hung' : broken, headers: {}, body: '', sentAt });
    };
    outgoing.on('error', fail).on('response', (response) => {
      const { statusCode: status = 0, headers } = response;
      text(response).then((body) => resolve({ status, headers, body, sentAt }), fail);
    });
    outgoing.write(body.slice(0, body.length / 2), (error) => {
      if (!error) sentAt = performance.now();
      if (midway) void midway().then(finish, finish);
    });
    const finish = (): unknown => outgoing.end(body.slice(body.length / 2));
    if (!midway) finish();
  });
}
