import { execFile } from 'node:child_process';
import { join } from 'node:path';
import { projectRoot } from './machine.ts';
import { tempFolder } from './temp-folder.ts';

/** Compiles files, given from the project root, with the project's options. Gives what tsc printed. */
export function typeCheck(...files: string[]) {
  const config = {
    extends: join(projectRoot, 'tsconfig.json'),
    compilerOptions: { noEmit: true, typeRoots: [join(projectRoot, 'node_modules/@types')] },
    include: files.map((file) => join(projectRoot, file)),
  };
  const folder = tempFolder({ 'tsconfig.json': JSON.stringify(config) });
  const tsc = join(projectRoot, 'node_modules/typescript/bin/tsc');
  return new Promise<string>((resolve) => {
    execFile(process.execPath, [tsc, '--singleThreaded', '-p', folder], (error, stdout) => {
      resolve(stdout || (error?.message ?? ''));
    });
  });
}
