import assert from 'node:assert/strict';
import { answerOf, compare } from '../harness/compare.js';
import { printTable, whole } from '../harness/report.js';
import { signUp } from '../servers/work.js';

const PEERS = {
  'node-http': '`node:http`, no validation, page pre-rendered',
  hono: 'Hono (Zod, Eta)',
  express: 'Express (Zod, Eta)',
  adonis: 'AdonisJS 7 (Vine, Edge)',
  nest: 'NestJS on Fastify (class-validator, Eta)',
};

export const WORKLOADS = {
  'JSON, one parameter': { path: '/users/42' },
  'Validated POST': { path: '/users', body: signUp },
  'HTML, 100 rows': { path: '/table' },
};

export function peers(stage, options) {
  return threeWorkloads(stage, options, Object.entries(PEERS));
}

/** The same against Fastify alone, which also runs on a Node too old for the others. */
export function fastify(stage, options) {
  return threeWorkloads(stage, options, []);
}

async function threeWorkloads(stage, options, others) {
  const sides = [
    { name: 'Fastify by hand (Ajv, Eta)', server: await stage.peer('fastify') },
    { name: 'neuron-mvc', server: await stage.neuron() },
  ];
  for (const [script, name] of others) sides.push({ name, server: await stage.peer(script) });

  for (const side of sides.filter(({ name }) => name !== PEERS['node-http'])) {
    const { status } = await answerOf({
      ...side,
      path: '/users',
      body: { ...signUp, address: { city: 'London', zip: 'none' } },
    });
    assert.ok(status === 400 || status === 422, `${side.name} took an invalid body`);
  }
  for (const [title, request] of Object.entries(WORKLOADS)) {
    const contenders = sides.map((side) => ({ ...side, ...request }));
    await compare(title, contenders, options);
  }

  const baseline = sides[0].server.peakMemory();
  const rows = sides.map(({ name, server }) => [
    name,
    whole(server.peakMemory()),
    `${(server.peakMemory() / baseline).toFixed(2)}×`,
  ]);
  printTable(['Peak memory after all three', 'MB', 'Ratio'], rows);
}
