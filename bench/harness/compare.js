import assert from 'node:assert/strict';
import { load } from './load.js';
import { median, printTable, whole } from './report.js';

const WARM_UP_SECONDS = 2;
const TRANSPORT_HEADERS = ['date', 'connection', 'keep-alive', 'content-length'];

export async function answerOf({ server, path, body }) {
  const post = body && {
    method: 'POST',
    body: JSON.stringify(body),
    headers: { 'content-type': 'application/json' },
  };
  const response = await fetch(server.url + path, post);
  const headers = [...response.headers].filter(([name]) => !TRANSPORT_HEADERS.includes(name));
  return {
    status: response.status,
    headers: Object.fromEntries(headers),
    body: await response.text(),
  };
}

/**
 * Checks that the contenders answer as the first does, then measures them in interleaved rounds.
 * A contender may send the `extraHeaders` that are its point, such as those of a rate limit.
 */
export async function compare(title, contenders, { rounds, seconds }) {
  const answers = [];
  for (const contender of contenders) {
    const answer = await answerOf(contender);
    for (const name of contender.extraHeaders ?? []) {
      assert.ok(name in answer.headers, `${contender.name} sent no ${name}`);
      delete answer.headers[name];
    }
    // Edge keeps the line breaks around its tags.
    answers.push({ ...answer, body: answer.body.replaceAll('\n', '') });
  }
  assert.equal(answers[0].status, 200);
  for (const answer of answers) assert.deepEqual(answer, answers[0]);

  for (const contender of contenders) await load(contender, WARM_UP_SECONDS);
  const results = contenders.map(() => []);
  for (let round = 0; round < rounds; round++) {
    // Each round starts one further on, so that no contender always follows the same one.
    for (let turn = 0; turn < contenders.length; turn++) {
      const index = (round + turn) % contenders.length;
      results[index].push(await load(contenders[index], seconds));
    }
  }

  const rows = contenders.map(({ name }, index) => {
    const rates = results[index].map(({ rate }) => rate);
    const ratios = rates.map((rate, round) => rate / results[0][round].rate);
    const spread = `${whole(Math.min(...rates))}–${whole(Math.max(...rates))}`;
    return [
      name,
      whole(median(rates)),
      spread,
      median(results[index].map(({ p99 }) => p99)).toFixed(1),
      `${median(ratios).toFixed(2)}×`,
    ];
  });
  printTable([title, 'Requests/s', 'Spread', 'p99, ms', 'Ratio'], rows);
}
