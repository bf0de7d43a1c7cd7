/** The first tick after an instant, or infinity if there is none. Both are in milliseconds. */
export type NextTick = (after: number) => number;

/** Throws what is wrong with the expression. */
export async function ticksOf(expression: string, timezone: string): Promise<NextTick> {
  // croner would take it for a date, and fire once.
  if (expression.includes(':')) throw new SyntaxError('it has a colon');
  const { Cron } = await import('croner');
  const cron = new Cron(expression, { timezone, mode: '5-or-6-parts' });
  return (after) => cron.nextRun(new Date(after))?.getTime() ?? Number.POSITIVE_INFINITY;
}
