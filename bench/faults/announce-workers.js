// Preloaded into each instance, so that the script knows which workers serve.
import cluster from 'node:cluster';

if (cluster.isPrimary) {
  const serving = new Set();
  const announce = () => console.log(`Workers: ${JSON.stringify([...serving])}`);
  cluster.on('listening', ({ process: { pid } }) => serving.add(pid) && announce());
  cluster.on('exit', ({ process: { pid } }) => serving.delete(pid) && announce());
}
