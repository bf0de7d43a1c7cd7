// Serves the application in a folder, and tells the parent where.
import { boot } from 'neuron-mvc';

const app = await boot(process.argv[2], { env: {} });
process.on('message', () => {
  // Root may write anywhere, so a test of permissions asks for an ordinary user.
  if (process.getuid?.() === 0) process.setuid?.(65534);
});
process.send(await app.fastify.listen({ host: '127.0.0.1', port: 0 }));
