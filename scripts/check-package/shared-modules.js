/** Files whose test fails unless Vitest and the installed framework load one copy of each module. */
export const SHARED_MODULES = {
  'app/services/weather.ts': `export const forecast = (): string => 'Rain';\n`,
  'app/initializers/weather.ts': `import type { Application } from 'neuron-mvc';
import { forecast } from '../services/weather.ts';

export default class Weather {
  run(app: Application) {
    app.route({ route: '/weather' }, () => forecast());
  }
}
`,
  'test/modules.test.ts': `import { BeforeAction, ModelCreated } from 'neuron-mvc';
import { bootForTest } from 'neuron-mvc/testing';
import { expect, test, vi } from 'vitest';
import { PostController } from '../app/controllers/post-controller.ts';
import { PostPublished } from '../app/events/post-published.ts';
import { NotifyReaders } from '../app/listeners/notify-readers.ts';
import { Post } from '../app/models/post.ts';
import { createUser } from './factories/user.ts';

vi.mock('../app/services/weather.ts', () => ({ forecast: () => 'Sun' }));

test('a test and the application share one copy of each class', async () => {
  const { app, client, events } = await bootForTest();
  const heard = vi.spyOn(NotifyReaders.prototype, 'event');
  await client.signIn(await createUser());

  await client.post('/posts', { form: { title: 'One', body: 'Copy' } });
  await app.events.emit(new PostPublished());

  expect(events.of(BeforeAction).at(-1)?.source).toBe(PostController);
  expect(events.of(ModelCreated).at(-1)?.source).toBe(Post);
  expect(heard).toHaveBeenCalledOnce();
});

test('the application imports what the test has mocked', async () => {
  const { client } = await bootForTest();

  expect((await client.get('/weather')).text).toBe('Sun');
});

test('a class that the test imports after boot is the same too', async () => {
  const { app, client, events } = await bootForTest();
  await client.get(app.urlHelper.homePath());

  const { HomeController } = await import('../app/controllers/home-controller.ts');

  expect(events.of(BeforeAction).at(-1)?.source).toBe(HomeController);
});
`,
};
