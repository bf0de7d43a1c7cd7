import { join, posix } from 'node:path';
import { NotFound } from '../support/errors/http-error.ts';
import { NeuronError } from '../support/errors/neuron-error.ts';
import { displayPath } from '../support/errors/problems.ts';
import { didYouMean } from '../support/errors/suggest.ts';
import { phrased } from '../support/wording.ts';
import type { View } from './view.ts';
import type { ViewFolder } from './view-folder.ts';

/** An empty, hidden or climbing segment, or a character that no page's name holds. */
const MALFORMED = /(?:^|\/)[./]|[\\\p{Cc}]/u;

export function isMalformed(name: string): boolean {
  return MALFORMED.test(name);
}

export function withExtension(name: string, extension: string): string {
  return name.endsWith(extension) ? name : name + extension;
}

/** The name of a view's page under the views folder. */
export function pageName(
  { folder, page = 'index' }: Pick<View, 'folder' | 'page'>,
  extension: string,
): string {
  // A query such as `?page[]=a` gives a list.
  if (typeof page !== 'string') throw noSuchPage();
  const file = withExtension(page, extension);
  if (file.startsWith('/')) return file.slice(1);
  return folder === '' ? file : `${folder}/${file}`;
}

/** Where a name written in the template `from` may lead, in the order to try. */
export function candidatesFor(written: string, from: string): string[] {
  const name = withExtension(written, '.eta');
  if (name.startsWith('/')) return [name.slice(1)];
  const beside = posix.join(posix.dirname(from), name);
  return name.startsWith('.') || beside === name ? [beside] : [beside, name];
}

export function layoutFile(name: string): string {
  return withExtension(`layouts/${name}`, '.eta');
}

/** The same for a name given to `layout()`, which is first looked for among the layouts. */
export function layoutCandidates(written: string, from: string): string[] {
  return [...(/^[./]/.test(written) ? [] : [layoutFile(written)]), ...candidatesFor(written, from)];
}

/** Any page may be named by a URL, so a 404 repeats nothing of the name or of the server. */
function noSuchPage(): NotFound {
  return phrased(new NotFound('There is no such page.'), 'errors.no_page');
}

export function missingPage(folder: ViewFolder, name: string): NeuronError {
  if (name.endsWith('.md') || isMalformed(name)) return noSuchPage();
  return missingTemplate(folder, 'page', name);
}

export function missingTemplate(
  folder: ViewFolder,
  kind: 'page' | 'layout' | 'partial',
  name: string,
): NeuronError {
  const path = displayPath(join(folder.root, name));
  const siblings = folder.namesIn(posix.dirname(name)).filter((each) => each.endsWith('.eta'));
  const stem = (each: string): string => posix.basename(each, '.eta');
  const advice =
    didYouMean(stem(name), siblings.map(stem)) ||
    (kind === 'layout' ? ' Create it, or pass null as the layout.' : '');
  return new NeuronError('E_TEMPLATE_NOT_FOUND', `The ${kind} ${path} does not exist.${advice}`);
}
