import { cacheStats, type EntryTotals } from '../../../cache/cache-stats.ts';
import { formatSize } from '../../../support/text/scalars.ts';
import { paint, print, printJson, table } from '../../terminal.ts';
import { withProjectCache } from './open.ts';

interface Options {
  readonly config: string | undefined;
  readonly json: boolean;
  readonly detailed: boolean;
}

const FIGURES: Readonly<Record<string, (totals: EntryTotals) => string>> = {
  Total: ({ total }) => String(total),
  Valid: ({ valid }) => String(valid),
  Expired: ({ expired }) => String(expired),
  'Total size': ({ totalSize }) => formatSize(totalSize),
  'Average size': ({ averageSize }) => formatSize(averageSize),
  Oldest: ({ oldest }) => oldest ?? '-',
  Newest: ({ newest }) => newest ?? '-',
};

export async function stats({ config, json, detailed }: Options): Promise<void> {
  const found = await withProjectCache(config, cacheStats);
  if (json) return printJson(found);

  const settings = Object.entries(found.settings).map(([key, value]) => [key, String(value)]);
  const columns = Object.entries({ all: found, ...(detailed ? found.byType : {}) });
  const figures = Object.entries(FIGURES).map(([label, figure]) => [
    label,
    ...columns.map(([, totals]) => figure(totals)),
  ]);
  const sections = [
    table([['Settings', ''], ...settings]),
    table([['Entries', ...columns.map(([type]) => type)], ...figures]),
    found.advice.map((line) => paint('yellow', line)).join('\n'),
  ];
  print(sections.filter(Boolean).join('\n\n'));
}
