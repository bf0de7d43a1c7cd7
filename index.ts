import { boot, dispatch } from 'neuron-mvc';
import { adoptCovers } from './app/services/adopt-covers.ts';

const app = await boot('config');
// Instances that start together take turns at these three, and the later ones find nothing to do.
await app.migrate();
await app.seed();
await adoptCovers(app);
// Cached pages outlive the process, and the templates may have changed since the last start.
await app.pageCache.clear();
await dispatch(app);
