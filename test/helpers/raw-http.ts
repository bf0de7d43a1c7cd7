import { connect } from 'node:net';

/** Sends the lines as they are, which no HTTP client would, and gives the whole response. */
export async function rawRequest(url: string, ...lines: string[]) {
  const socket = connect(Number(new URL(url).port), '127.0.0.1');
  socket.write([...lines, 'Connection: close', '', ''].join('\r\n'));
  return Buffer.concat(await socket.toArray()).toString();
}

export const listen = (app: any): Promise<string> =>
  app.fastify.listen({ host: '127.0.0.1', port: 0 });
