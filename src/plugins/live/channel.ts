import { currentTenant } from 'neuron-mvc';

export const MAX_CHANNEL_LENGTH = 255;

/** Each tenant has channels of its own, and so has code that runs under none. */
export interface Channel {
  readonly name: string;
  readonly tenant?: string;
}

export function channelNamed(name: string): Channel {
  return { name, tenant: currentTenant()?.toString() };
}

export function keyOf({ name, tenant }: Channel): string {
  return JSON.stringify([name, tenant]);
}
