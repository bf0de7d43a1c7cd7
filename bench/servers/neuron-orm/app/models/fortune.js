import { column, model } from 'neuron-mvc';

export class Fortune extends model('fortunes', { id: column.id(), message: column.string() }) {}
