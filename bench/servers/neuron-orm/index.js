import { boot, dispatch } from 'neuron-mvc';

await dispatch(await boot(new URL('config', import.meta.url)));
