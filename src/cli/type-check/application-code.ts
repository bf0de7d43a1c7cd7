import { existsSync, readFileSync } from 'node:fs';
import { resolve } from 'node:path';
import { isTypeScript } from '../../application/loading/import-module.ts';
import type { Project } from '../../application/project.ts';
import { FIRST_LINE } from '../types/types-source.ts';
import { typesFileOf } from '../types/write-types.ts';
import { Overlay } from './overlay.ts';

const IS_MODULE = /^(?:import|export)\s/m;
const UNEXPORTED = /^(?:abstract\s+)?(?:interface|class|enum)\s+([\p{L}\d_$]+)/gmu;

/** The application's files, as tsconfig.json lists them, by their paths. */
export function readCode(paths: readonly string[]): Map<string, Overlay> {
  const code = new Map<string, Overlay>();
  for (const path of paths.filter((each) => !/\.d\.[cm]?ts$|\.json$/.test(each))) {
    if (!existsSync(path)) continue;
    // As the compiler reads it, so that offsets agree.
    const overlay = new Overlay(resolve(path), decode(readFileSync(path)));
    code.set(overlay.file, overlay);
    if (!isTypeScript(path) || !IS_MODULE.test(overlay.source)) continue;
    // A page's data may hold a type that its module keeps to itself.
    for (const name of new Set([...overlay.source.matchAll(UNEXPORTED)].map(([, each]) => each))) {
      overlay.append(`export type { ${name} as __${name} };`);
    }
  }
  return code;
}

/** Where the application keeps what `neuron types` writes, or would. */
export function routeTypesFile(project: Project, code: ReadonlyMap<string, Overlay>): string {
  const written = [...code.values()].find(({ source }) => source.startsWith(FIRST_LINE));
  return written?.file ?? typesFileOf(project);
}

function decode(bytes: Buffer): string {
  const encodings: Record<string, string> = { fffe: 'utf-16le', feff: 'utf-16be' };
  return new TextDecoder(encodings[bytes.toString('hex', 0, 2)] ?? 'utf-8').decode(bytes);
}
