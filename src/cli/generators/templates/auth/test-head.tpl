import { bootForTest } from 'neuron-mvc/testing';
import { expect, test, vi } from 'vitest';
import { User } from '../app/models/user.ts';
import { createUser } from './factories/user.ts';

const account = { name: 'Alex', email: 'alex@example.com', password: 'a long enough password' };

/** The application, with one more route that only a signed-in user may see. */
function boot() {
  return bootForTest({
    setup: (app) => app.route({ route: '/private', filters: ['auth'] }, () => 'Private'),
  });
}

test('checks a hash for an unknown address too', async () => {
  await boot();
  const verify = vi.spyOn(User.prototype, 'verifyPassword');

  expect(await User.authenticate('nobody@example.com', 'a guess')).toBeNull();
  expect(verify).toHaveBeenCalledOnce();
});
