import type { LightMyRequestResponse } from 'fastify';

type SetCookie = LightMyRequestResponse['cookies'][number];

interface Cookie {
  readonly name: string;
  readonly value: string;
  readonly path: string;
  readonly expires: number;
}

/** The cookies of one visitor to one site. It honours paths and expiry, as a browser does. */
export class CookieJar {
  #cookies: readonly Cookie[] = [];

  /** Keeps what a response to `requestPath` has set. */
  keep(cookies: readonly SetCookie[], requestPath: string): void {
    for (const cookie of cookies) {
      const { name, value } = cookie;
      const path = cookie.path?.startsWith('/') ? cookie.path : folderOf(requestPath);
      const others = this.#cookies.filter((other) => other.name !== name || other.path !== path);
      this.#cookies = [...others, { name, value, path, expires: expiryOf(cookie) }];
    }
  }

  /** The values that go with a request to `path`, or with any request. The longest path wins. */
  values(path?: string): Record<string, string> {
    const sent = this.#cookies
      .filter(({ expires }) => expires > Date.now())
      .filter((cookie) => path === undefined || isWithin(path, cookie.path))
      .sort((a, b) => a.path.length - b.path.length);
    return Object.fromEntries(sent.map(({ name, value }) => [name, value]));
  }
}

function expiryOf({ maxAge, expires }: SetCookie): number {
  return maxAge === undefined ? (expires?.getTime() ?? Infinity) : Date.now() + maxAge * 1000;
}

function folderOf(path: string): string {
  return path.slice(0, path.lastIndexOf('/')) || '/';
}

function isWithin(path: string, folder: string): boolean {
  return path === folder || path.startsWith(folder.endsWith('/') ? folder : `${folder}/`);
}
