import { boot, dispatch } from 'neuron-mvc';

await dispatch(await boot('config'));
