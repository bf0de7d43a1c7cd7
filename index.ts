import { boot, dispatch } from 'neuron-mvc';

const app = await boot('config');
// Instances that start together take turns at these two, and the later ones find nothing to do.
await app.migrate();
await app.seed();
// Cached pages outlive the process, and the templates may have changed since the last start.
await app.pageCache.clear();
await dispatch(app);
