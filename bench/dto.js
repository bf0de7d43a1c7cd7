// Hydrates and validates one nested five-field object with a DTO and with Zod, under equal rules.
// Usage: npm run build && node bench/dto.js
import assert from 'node:assert/strict';
import { dto, field } from 'neuron-mvc/dto';
import { z } from 'zod';

const ROUNDS = 15;
const CALLS = 100_000;

class Address extends dto({
  street: field.string().length({ min: 3, max: 100 }),
  zip: field.string().pattern(/^\d{5}$/),
}) {}

class User extends dto({
  name: field.string().length({ min: 3, max: 20 }),
  email: field.email(),
  age: field.integer().range({ min: 18, max: 120 }),
  tags: field.array(field.string()),
  address: field.dto(Address),
}) {}

const zodUser = z.object({
  name: z.string().min(3).max(20),
  email: z.email(),
  age: z.int().min(18).max(120),
  tags: z.array(z.string().min(1)),
  address: z.object({ street: z.string().min(3).max(100), zip: z.string().regex(/^\d{5}$/) }),
});

// Many inputs, parsed from JSON as a body is, so that the engine cannot fold a constant.
const inputs = Array.from({ length: 1000 }, (_, n) => {
  const address = { street: `${n} Mill Lane`, zip: String(10_000 + n) };
  const user = { name: `User ${n}`, email: `user${n}@example.com`, age: 18 + (n % 60) };
  return JSON.parse(JSON.stringify({ ...user, tags: ['news', `group-${n % 7}`], address }));
});

const contenders = {
  'neuron-mvc': (input) => User.from(input),
  zod: (input) => zodUser.parse(input),
};

for (const read of Object.values(contenders)) {
  assert.deepEqual(JSON.parse(JSON.stringify(read(inputs[1]))), inputs[1]);
  assert.throws(() => read({ ...inputs[1], address: { street: 'Mill Lane', zip: 'none' } }));
}

function nanosecondsPerCall(read) {
  const results = new Array(inputs.length);
  const start = process.hrtime.bigint();
  for (let call = 0; call < CALLS; call++) {
    results[call % inputs.length] = read(inputs[call % inputs.length]);
  }
  return Number(process.hrtime.bigint() - start) / CALLS;
}

// The contenders take turns, so that a busy moment of the machine falls on both.
const times = { 'neuron-mvc': [], zod: [] };
for (let round = 0; round < ROUNDS; round++) {
  for (const [name, read] of Object.entries(contenders)) times[name].push(nanosecondsPerCall(read));
}

const median = (name) => times[name].toSorted((a, b) => a - b)[Math.floor(ROUNDS / 2)];
console.log(`Node ${process.version}, median of ${ROUNDS} rounds of ${CALLS} calls`);
for (const name of Object.keys(times))
  console.log(`${name.padEnd(12)}${median(name).toFixed(0)} ns`);
console.log(`${(median('zod') / median('neuron-mvc')).toFixed(2)}× Zod's speed`);
