import { boot, dispatch } from 'neuron-mvc';

function setup(app) {
  app.route({ route: '/rooms/{id}/events', live: 'room:{id}' });
  app.route({ route: '/rooms/{id}', method: 'POST' }, ({ params }) =>
    app.live.publish(`room:${params.id}`, { text: 'Something has happened.' }),
  );
  app.route({ route: '/memory' }, () => {
    globalThis.gc();
    return process.memoryUsage();
  });
}

await dispatch(await boot(new URL('config', import.meta.url), { setup }));
