import { expect } from 'vitest';

export const PASSWORD = 'correct horse';

let serial = 0;
export const unique = (word: string) => `${word}${++serial}`;

/** Calls the API over HTTP, with a JSON content type even where there is no body. */
export function clientOf(origin: string, token?: string) {
  const send =
    (method: string) =>
    async (path: string, body?: unknown, headers = {}) => {
      const response = await fetch(`${origin}/api${path}`, {
        method,
        headers: {
          'content-type': 'application/json',
          ...(token && { authorization: `Token ${token}` }),
          ...headers,
        },
        body: typeof body === 'string' ? body : JSON.stringify(body),
      });
      const text = await response.text();
      return { status: response.status, body: text && JSON.parse(text), headers: response.headers };
    };
  const post = send('POST');

  async function publish(values = {}) {
    const article = { title: 'Tides', description: 'Twice a day', body: 'The moon.', ...values };
    const { status, body } = await post('/articles', { article });
    expect(status, JSON.stringify(body)).toBe(201);
    return body.article;
  }

  return { get: send('GET'), post, put: send('PUT'), delete: send('DELETE'), publish };
}

export async function register(origin: string, username = unique('ada')) {
  const email = `${unique('mail')}@example.com`;
  const user = { username, email, password: PASSWORD };
  const { status, body } = await clientOf(origin).post('/users', { user });
  expect(status, JSON.stringify(body)).toBe(201);
  const token: string = body.user.token;
  return { username, email, token, ...clientOf(origin, token) };
}

export type Member = Awaited<ReturnType<typeof register>>;

/** For `toMatchObject`. */
export function refusal(status: number, subject: string, reason: string) {
  return { status, body: { errors: { [subject]: [reason], body: expect.any(Array) } } };
}
