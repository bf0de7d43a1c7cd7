// Writes the tables of docs/settings.md from the section definitions:
//   npx tsx scripts/settings-reference.ts [--check] [page]
import { readFileSync, writeFileSync } from 'node:fs';
import { fileURLToPath } from 'node:url';
import { parseArgs } from 'node:util';
import { SECTIONS } from '../src/config/sections/index.ts';
import { redisKeys } from '../src/config/sections/redis.ts';
import type { Section, Setting } from '../src/config/setting.ts';
import { variableName } from '../src/config/variable-name.ts';

const MARKER = '<!-- The rest is written by `npx tsx scripts/settings-reference.ts`. -->';
const { redis_prefix: _differsBySection, ...SHARED_REDIS_KEYS } = redisKeys('');
const SIZE_UNITS = [
  ['mb', 1024 ** 2],
  ['kb', 1024],
] as const;

function reference(): string {
  const { rate_limit, api_limit } = SECTIONS;
  const sections = Object.entries<Section>(SECTIONS).flatMap(([name, section]) => {
    if (section === api_limit) return [];
    if (section !== rate_limit) return `### ${name}\n\n${sectionTable(name, section)}`;
    return `### rate_limit, api_limit and other limits\n\n${sectionTable('', section, api_limit)}`;
  });
  return [...sections, `### Redis keys\n\n${table('', SHARED_REDIS_KEYS)}`].join('\n\n');
}

function sectionTable(name: string, section: Section, apiLimit?: Section): string {
  const own = Object.entries(section).filter(([key]) => !(key in SHARED_REDIS_KEYS));
  const note = 'redis_url' in section ? '\n\nAlso the [Redis keys](#redis-keys).' : '';
  return table(name, Object.fromEntries(own), apiLimit) + note;
}

/** With no name, the table serves several sections. */
function table(name: string, section: Section, apiLimit?: Section): string {
  const rows = Object.entries(section).map(([key, setting]) => {
    const variable = name ? variableName(name, key) : `<SECTION>_${variableName(key)}`;
    const usual = defaultOf(setting);
    const ofApi = apiLimit?.[key] ? defaultOf(apiLimit[key]) : usual;
    const fallback = ofApi === usual ? usual : `${usual}; ${ofApi} in \`api_limit\``;
    const variables = [variable, ...setting.variables].map(code).join(', ');
    const cells = [code(key), fallback, variables, meaningOf(setting)];
    return `| ${cells.map((cell) => cell.replaceAll('|', '\\|')).join(' | ')} |`;
  });
  return ['| Key | Default | Variable | Meaning |', '|---|---|---|---|', ...rows].join('\n');
}

function defaultOf({ default: value, jsonSchema }: Setting<unknown>): string {
  if (Array.isArray(value)) return value.map(code).join(', ');
  if (value === undefined || typeof value === 'object') return '';
  const isSize = String(jsonSchema.type) === 'integer,string';
  const [unit, bytes = 1] = SIZE_UNITS.find(([, each]) => Number(value) % each === 0) ?? [];
  return code(isSize && unit && value ? `${Number(value) / bytes}${unit}` : value);
}

function meaningOf({ description, jsonSchema, secret }: Setting<unknown>): string {
  const choices = (jsonSchema.enum ?? jsonSchema.examples ?? []) as string[];
  const unnamed = choices.filter((choice) => !description.includes(choice));
  const list = unnamed.length > 0 ? ` One of ${choices.map(code).join(', ')}.` : '';
  return `${description}${list}${secret ? ' Masked when shown.' : ''}`;
}

function code(value: unknown): string {
  return `\`${value}\``;
}

const { values, positionals } = parseArgs({
  options: { check: { type: 'boolean' } },
  allowPositionals: true,
});
const [file = fileURLToPath(new URL('../docs/settings.md', import.meta.url))] = positionals;
const page = readFileSync(file, 'utf8').replaceAll('\r\n', '\n');
const current = `${page.split(MARKER)[0]}${MARKER}\n\n${reference()}\n`;
if (!values.check) {
  writeFileSync(file, current);
} else if (page !== current) {
  console.error(`${file} is stale. Run: npx tsx scripts/settings-reference.ts`);
  process.exitCode = 1;
}
