// Serves the application in a folder, and tells the parent where.
import { boot } from 'neuron-mvc';

const app = await boot(process.argv[2]!, { env: {} });
process.send!(await app.fastify.listen({ host: '127.0.0.1', port: 0 }));
