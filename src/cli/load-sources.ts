import { existsSync } from 'node:fs';
import { join } from 'node:path';

let registered: Promise<void> | undefined;

/** From now on, `import()` takes the TypeScript of the application in `root` with no build. */
export function loadSources(root: string): Promise<void> {
  registered ??= register(join(root, 'tsconfig.json'));
  return registered;
}

async function register(tsconfig: string): Promise<void> {
  // One loader is enough.
  if (process.execArgv.some((argument) => /(?:^|[\\/=])tsx(?:$|[\\/])/.test(argument))) return;
  const tsx = await import('tsx/esm/api');
  tsx.register({ tsconfig: existsSync(tsconfig) && tsconfig });
}
