import type { Ambient } from 'neuron-mvc/plugin';

/** A symbol is copied with the ambient data, as by `withTenant`, but never stored with it. */
const READING = Symbol('reading');

type Watched = Ambient & { [READING]?: { wasRead: boolean } };

/** Starts to watch whether anything in a request depends on its locale. */
export function beginReading(ambient: Watched): void {
  ambient[READING] = { wasRead: false };
}

export function noteRead(ambient: Watched | undefined): void {
  const reading = ambient?.[READING];
  if (reading) reading.wasRead = true;
}

export function wasRead(ambient: Watched): boolean {
  return ambient[READING]?.wasRead === true;
}
