import { CHECKS, type Check, type Entry, type Journal } from './journal.ts';

export interface PhaseResult {
  readonly name: string;
  readonly entries: readonly Entry[];
  readonly recoveryMs: number | undefined;
}

const KINDS: readonly Entry['status'][] = [503, 'cut', 'refused'];
const HEADINGS = ['Requests', 'Writes acknowledged', '503', 'Cut', 'Refused', 'Other', 'Recovery'];
const EXAMPLES = 5;

export function formatTable(results: readonly PhaseResult[]): string {
  const line = (cells: readonly (string | number)[]) => `| ${cells.join(' | ')} |`;
  const rows = results.map(({ name, entries, recoveryMs }) => {
    const failures = entries.filter(({ succeeded }) => !succeeded);
    return line([
      name,
      entries.length,
      entries.filter(({ write, succeeded }) => write && succeeded).length,
      ...KINDS.map((kind) => failures.filter(({ status }) => status === kind).length),
      failures.filter(({ status }) => !KINDS.includes(status)).length,
      recoveryMs === undefined ? 'never' : `${(recoveryMs / 1000).toFixed(1)} s`,
    ]);
  });
  const rule = `|---|${'--:|'.repeat(HEADINGS.length)}`;
  return [line(['Phase', ...HEADINGS]), rule, ...rows].join('\n');
}

export function formatChecks({ violations }: Journal): string {
  const lines = Object.entries(CHECKS).flatMap(([check, promise]) => {
    const details = violations.get(check as Check);
    if (!details) return [`- Passed: ${promise}`];
    const examples = details.slice(0, EXAMPLES).map((detail) => `  - ${detail}`);
    return [`- FAILED (${details.length}): ${promise}`, ...examples];
  });
  return lines.join('\n');
}
