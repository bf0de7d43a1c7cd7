import { singular } from '../../../support/text/inflection.ts';
import { camelCase } from '../../../support/text/naming.ts';
import type { Scaffold } from './describe.ts';

type Entry = Record<string, unknown>;

/** The scaffold's entry in routes.yaml. */
export function resourceOf(scaffold: Scaffold, api: boolean): Entry {
  const { name, names, isProtected } = scaffold;
  const isConventional = singular(names.kebab) === name.kebab;
  return {
    resource: names.path,
    ...(isConventional ? {} : { name: name.routeStem, controller: `${name.reference}Controller` }),
    except: api ? ['new', 'edit'] : undefined,
    load: loadOf(scaffold, []),
    can: isProtected || undefined,
    actions: actionsOf(scaffold, api),
  };
}

/** A route for each file, open to those who may see its record. */
export function downloadsOf(scaffold: Scaffold): Record<string, Entry> {
  const { name, url, attachments, isProtected } = scaffold;
  const entries = attachments.map(({ route, action, segment }) => [
    route,
    {
      route: `${url}/{id}/${segment}`,
      controller: `${name.reference}Controller@${action}`,
      load: loadOf(scaffold, []),
      ...(isProtected && { filters: [readerOf(scaffold)], can: 'view' }),
    },
  ]);
  return Object.fromEntries(entries);
}

function actionsOf(scaffold: Scaffold, api: boolean): Entry {
  const stem = scaffold.name.routeStem;
  const reading = scaffold.isProtected ? { filters: [readerOf(scaffold)] } : undefined;
  const writing = scaffold.isProtected ? { filters: ['auth'] } : undefined;
  const index = { request: 'paging', ...reading };
  if (api) {
    const create = { request: `${stem}_create`, ...writing };
    const update = { request: `${stem}_update`, ...writing };
    return { index, create, show: reading, update, destroy: writing };
  }
  const { relations } = scaffold;
  return {
    index,
    new: writing,
    create: { request: `${stem}_form`, form: 'new', ...writing },
    show: relations.length > 0 ? { load: loadOf(scaffold, relations), ...reading } : reading,
    edit: writing,
    update: {
      request: `${stem}_${scaffold.needsFile ? 'edit_form' : 'form'}`,
      form: 'edit',
      ...writing,
    },
    destroy: { form: 'edit', ...writing },
  };
}

function loadOf({ name, one }: Scaffold, relations: readonly string[]): string | Entry {
  const as = one === camelCase(name.pascal) ? undefined : one;
  if (!as && relations.length === 0) return name.pascal;
  return { model: name.pascal, as, with: relations.length > 0 ? relations : undefined };
}

/** A guest has no tenant. */
function readerOf({ tenants }: Scaffold): string {
  return tenants ? 'auth' : 'current-user';
}
