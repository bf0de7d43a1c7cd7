import type { Request } from 'neuron-mvc';

declare module 'neuron-mvc' {
  interface SessionData {
    signedInAt: Date;
  }
}

export function use({ session }: Request): Date | undefined {
  // @ts-expect-error: not a Date
  session.set('signedInAt', 'today');
  // @ts-expect-error: it may be absent
  session.get('signedInAt').getTime();
  session.set('undeclared', 1);
  return session.get('signedInAt');
}
