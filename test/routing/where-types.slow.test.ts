import { expect, it } from 'vitest';
import { appFolder } from '../helpers/boot-app.ts';
import { compile } from '../helpers/compile-app.ts';
import { runNeuron } from '../helpers/run-neuron.ts';

it('types an integer parameter as a number, and this.app as the running application', async () => {
  const folder = appFolder({
    'config/routes.yaml': `routes:
      post: { route: '/blog/{id}-{slug}', where: { id: integer }, controller: PostController@show }`,
    'app/controllers/post-controller.ts': `import { Base, type Request } from 'neuron-mvc';
      const pathOf = (request: Request) => request.path;
      export class PostController extends Base {
        show(request: Request<'post'>) {
          const { id, slug }: { id: number; slug: string } = request.params;
          // @ts-expect-error
          request.params.id.length;
          this.app.onShutdown(() => this.app.url);
          return [this.app.stopping.aborted, pathOf(request), this.postPath({ id, slug })];
        }
      }`,
  });
  expect(await runNeuron(folder, ['types'])).toMatchObject({ code: 0 });
  expect(await compile(folder)).toBe('');
});
