import { hash } from 'node:crypto';
import { readFileSync } from 'node:fs';
import { createRequire } from 'node:module';
import { gzipSync } from 'node:zlib';
import { type Application, HttpResponse } from 'neuron-mvc';

export const SCRIPT_PATH = '/_neuron/live.js';

interface Script {
  readonly plain: Buffer;
  readonly gzipped: Buffer;
  readonly version: string;
}

let script: Script | undefined;

/** Serves the browser's script. Gives the function that tells its path. */
export function serveScript(app: Application): () => string {
  app.route({ route: SCRIPT_PATH }, ({ query, headers }) => {
    const { plain, gzipped, version } = load();
    const takesGzip = /\bgzip\b(?!;\s*q=0(?:\.0*)?\s*(?:,|$))/.test(
      `${headers['accept-encoding']}`,
    );
    // A page of another release gets this script too, but nobody may keep it under that address.
    const caching = query.v === version ? 'public, max-age=31536000, immutable' : 'no-store';
    const response = new HttpResponse(200, takesGzip ? gzipped : plain)
      .header('Content-Type', 'text/javascript; charset=utf-8')
      .header('Cache-Control', caching)
      .header('Vary', 'Accept-Encoding');
    return takesGzip ? response.header('Content-Encoding', 'gzip') : response;
  });
  return () => `${SCRIPT_PATH}?v=${load().version}`;
}

function load(): Script {
  if (script) return script;
  const { resolve } = createRequire(import.meta.url);
  const files = ['idiomorph/dist/idiomorph.min.js', './browser.js'];
  const plain = Buffer.from(files.map((file) => readFileSync(resolve(file), 'utf8')).join('\n'));
  script = { plain, gzipped: gzipSync(plain), version: hash('sha256', plain).slice(0, 12) };
  return script;
}
