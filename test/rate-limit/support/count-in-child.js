// Counts `times` requests of one client when the parent says so, and sends back their numbers.
import { FileCounter } from '../../../dist/src/rate-limit/file-counter.js';

const [folder, settings] = process.argv.slice(2);
const counter = new FileCounter(folder, 'rate_limit', JSON.parse(settings));

process.on('message', (times) => {
  const counts = Array.from({ length: times }, () => counter.count('a', Date.now()).count);
  process.send(counts);
});
process.send('ready');
