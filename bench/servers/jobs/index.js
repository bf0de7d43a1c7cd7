// A process of the jobs suite, which calls these functions by message.
import { SIDES } from './sides.js';

/** In milliseconds, on a clock that all processes share. */
const now = () => Number(process.hrtime.bigint()) / 1e6;

const side = await SIDES[process.argv[2]]();
let onJob;
let stop;

const calls = {
  fill: (count) => side.fill(count).then(() => count),
  send: () => side.add({ sentAt: now() }).then(() => 1),

  async start() {
    stop = await side.work((input) => void onJob?.(input));
  },
  stop: () => stop().then(() => {}),

  /** The delay of the next job. */
  receive: () =>
    new Promise((resolve) => {
      onJob = ({ sentAt }) => resolve(now() - sentAt);
    }),

  /** Works on `count` jobs, and gives their number a second. */
  async drain(count) {
    const starts = [];
    const done = new Promise((resolve) => {
      onJob = () => starts.push(now()) === count && resolve();
    });
    await calls.start();
    await done;
    await calls.stop();
    return ((count - 1) / (starts[count - 1] - starts[0])) * 1000;
  },
};

process.on('message', async ([name, argument]) => process.send([await calls[name](argument)]));
process.on('disconnect', () => process.exit());
process.send([]);
