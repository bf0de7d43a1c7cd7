import { boot, dispatch } from 'neuron-mvc';
import { Conduit } from './app/conduit.ts';

await dispatch(await boot(new URL('config', import.meta.url), { application: Conduit }));
