// Refuses an import that points up the layers of src/, a cycle between folders or files, and a
// plugin that reaches outside its folder other than by the package's own name, as a stranger's must.
import { readdirSync, readFileSync } from 'node:fs';
import { dirname, join, relative, resolve, sep } from 'node:path';

const LAYERS = [
  ['support'],
  ['config', 'dto', 'events'],
  ['orm', 'cache', 'rate-limit', 'routing'],
  ['views', 'session', 'openapi'],
  ['http'],
  ['application'],
  ['cli', 'testing', 'index.ts', 'plugin.ts'],
  ['plugins'],
];
const STATIC_IMPORT = /^(?:import|export)( type)?\s(?:[^;'`]*?\sfrom )?'(\.[^']*\.ts)';/gm;
const DYNAMIC_IMPORT = /(typeof )?\bimport\(\s*'(\.[^']*\.ts)'/g;

const root = resolve(process.argv[2] ?? 'src');
const folderOf = (file) => file.split(sep)[0];
const pluginOf = (file) => (folderOf(file) === 'plugins' ? file.split(sep)[1] : undefined);
const layerOf = (file) => LAYERS.findIndex((layer) => layer.includes(folderOf(file)));

function importsOf(file) {
  const source = readFileSync(join(root, file), 'utf8');
  const target = (specifier) => relative(root, resolve(root, dirname(file), specifier));
  return [
    ...[...source.matchAll(STATIC_IMPORT)].map(([, type, to]) => ({
      to: target(to),
      runs: !type,
    })),
    ...[...source.matchAll(DYNAMIC_IMPORT)].map(([, type, to]) => ({
      to: target(to),
      runs: !type,
    })),
  ];
}

function link(graph, from, to) {
  if (from !== to) graph.set(from, (graph.get(from) ?? new Set()).add(to));
}

function cyclesIn(graph) {
  const cycles = [];
  const finished = new Set();
  const visit = (node, trail) => {
    if (trail.includes(node)) cycles.push([...trail.slice(trail.indexOf(node)), node].join(' -> '));
    if (trail.includes(node) || finished.has(node)) return;
    for (const next of graph.get(node) ?? []) visit(next, [...trail, node]);
    finished.add(node);
  };
  for (const node of graph.keys()) visit(node, []);
  return cycles;
}

const files = readdirSync(root, { recursive: true }).filter((file) => file.endsWith('.ts'));
const problems = [];
const folderGraph = new Map();
const fileGraph = new Map();
for (const file of files) {
  if (layerOf(file) < 0) problems.push(`${file} is in no layer`);
  for (const { to, runs } of importsOf(file)) {
    if (to.startsWith('..')) problems.push(`${file} imports ${to}, outside the framework`);
    if (layerOf(to) > layerOf(file)) problems.push(`${file} imports upward from ${to}`);
    if (pluginOf(file) && pluginOf(file) !== pluginOf(to)) {
      problems.push(`${file} imports ${to}, and not a public entry such as neuron-mvc/plugin`);
    }
    link(folderGraph, folderOf(file), folderOf(to));
    // Files may share types both ways, because those imports are gone at run time.
    if (runs) link(fileGraph, file, to);
  }
}
problems.push(...[folderGraph, fileGraph].flatMap(cyclesIn).map((cycle) => `cycle: ${cycle}`));

console.log(problems.join('\n') || `Imports run one way in ${files.length} files.`);
process.exitCode = problems.length > 0 ? 1 : 0;
