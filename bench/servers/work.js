// The work that every server does. The harness checks that their answers are equal.
import { readFileSync } from 'node:fs';

export const port = Number(process.env.PORT);
export const host = '127.0.0.1';

/** The headers that neuron-mvc sends by default, which the harness reads from it. */
export const securityHeaders = JSON.parse(process.env.SECURITY_HEADERS ?? '{}');

export const userOf = (id) => ({ id, name: 'Ada Lovelace', active: true });

export const rows = Array.from({ length: 100 }, (_, index) => ({
  id: index + 1,
  name: `Customer ${index + 1} & Sons`,
  email: `customer${index + 1}@example.com`,
  city: index % 10 === 0 ? '<unknown>' : 'Lisbon',
  total: index * 37,
}));

export const signUp = {
  name: 'Ada Lovelace',
  email: 'ada@example.com',
  age: 36,
  tags: ['maths', 'engines'],
  address: { city: 'London', zip: '12345' },
};

export const byMessage = (a, b) => (a.message < b.message ? -1 : 1);

/** A renderer on stock Eta, for the very templates that our side uses. */
export async function etaPage(name) {
  const { Eta } = await import('eta');
  const eta = new Eta();
  const compile = (path) =>
    eta.compile(readFileSync(new URL(`neuron/views/${path}.eta`, import.meta.url), 'utf8'));
  const [page, layout] = [compile(`bench/${name}`), compile('layouts/default')];
  return (data) => eta.render(layout, { content: eta.render(page, data) });
}

export async function zodSignUp() {
  const { z } = await import('zod');
  return z.object({
    name: z.string().min(3).max(50),
    email: z.email(),
    age: z.int().min(18),
    tags: z.array(z.string()),
    address: z.object({ city: z.string(), zip: z.string().regex(/^\d{5}$/) }),
  });
}
