/** `20260131235959`, in UTC. */
export function stampOf(instant: Date): string {
  return instant.toISOString().slice(0, 19).replace(/\D/g, '');
}
