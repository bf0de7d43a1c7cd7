import { execFile } from 'node:child_process';
import { join } from 'node:path';
import { projectRoot } from './machine.ts';
import { writeFiles } from './temp-folder.ts';

/** Compiles all the TypeScript of a folder with the project's options. Gives what tsc printed. */
export function compile(folder: string) {
  const config = {
    extends: join(projectRoot, 'tsconfig.json'),
    compilerOptions: {
      noEmit: true,
      // The built declarations, as in an application, and not the framework's sources again.
      customConditions: [],
      rootDir: '/',
      typeRoots: [join(projectRoot, 'node_modules/@types')],
    },
    include: ['**/*.ts'],
  };
  writeFiles(folder, { 'tsconfig.json': JSON.stringify(config) });
  const tsc = join(projectRoot, 'node_modules/typescript/bin/tsc');
  return new Promise<string>((resolve) => {
    execFile(process.execPath, [tsc, '--singleThreaded'], { cwd: folder }, (error, stdout) => {
      resolve(stdout || (error?.message ?? ''));
    });
  });
}
