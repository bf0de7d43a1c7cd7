import { text } from '../../../orm/migrations/source/literals.ts';
import { camelCase } from '../../../support/text/naming.ts';
import { factoryOf } from '../factory.ts';
import { FIELD_TYPES } from '../field-types.ts';
import { type PlannedModel, pluralOf } from '../model.ts';
import { isKeyword, type Name } from '../names.ts';
import { type KnownModel, type LinkedField, ROLES_OF_A_USER } from '../references.ts';
import type { Target } from '../target.ts';
import { type TestTenant, testTenants } from '../tenants.ts';
import { type AttachedField, attachmentsOf } from './attachments.ts';

/** What the templates of a scaffold read. */
export interface Scaffold {
  readonly name: Name;
  readonly names: Name;
  /** The variables for one model and for several. */
  readonly one: string;
  readonly many: string;
  /** `/admin/posts` */
  readonly url: string;
  /** `adminPost`, as in `adminPostShowPath`. */
  readonly helper: string;
  readonly fields: readonly ShownField[];
  /** Those that a request sends: all but the owner. */
  readonly inputs: readonly ShownField[];
  readonly attachments: readonly AttachedField[];
  /** Whether it needs a file at first, and so another request for an edit. */
  readonly needsFile: boolean;
  /** The relations that its pages show. */
  readonly relations: readonly string[];
  /** The field that names a row in headings and links. */
  readonly label: ShownField | undefined;
  /** The reference to the signed-in user, who alone may change the row. */
  readonly owner: ShownField | undefined;
  /** Whether writes need a signed-in user. */
  readonly isProtected: boolean;
  /** For the tests of a model of tenants, whose reads need a signed-in user too. */
  readonly tenants: readonly TestTenant[] | undefined;
}

export interface ShownField extends LinkedField {
  /** The model of a reference, and the property that names its rows. */
  readonly other?: KnownModel & { readonly key: string; readonly label: string };
  /** Source text of a valid input. */
  readonly example: string;
}

/** Names that generated code or every template uses already. */
const TAKEN_VARIABLES = new Set(
  `request response client page input user canUpdate test expect it title content form session flash
  pagination urlHelper markdown include layout block capture output escape route params submit
  location id t format locale localePath`.split(/\s+/),
);

export function describeScaffold(
  target: Target,
  name: Name,
  model: PlannedModel,
  isProtected: boolean,
): Scaffold {
  const names = pluralOf(name);
  const isFree = [name, names].every(
    ({ camel }) => !TAKEN_VARIABLES.has(camel) && !isKeyword(camel),
  );
  const fields = model.fields.map((field) => showField(target, field, model));
  const owner = fields.find(
    (field) =>
      isProtected && field.other?.name === 'User' && ROLES_OF_A_USER.includes(field.name.camel),
  );
  const attachments = attachmentsOf(name, fields);
  return {
    name,
    names,
    one: isFree ? name.camel : 'record',
    many: isFree ? names.camel : 'records',
    url: `/${names.path}`,
    helper: camelCase(name.routeStem),
    fields,
    inputs: fields.filter((field) => field !== owner),
    attachments,
    needsFile: attachments.some(({ field }) => !field.optional),
    relations: fields.filter(({ other }) => other).map((field) => field.name.camel),
    label: fields.find(({ type, optional }) => ['string', 'email'].includes(type) && !optional),
    owner,
    isProtected,
    tenants: model.tenant && testTenants(target, model.tenant),
  };
}

function showField(target: Target, field: LinkedField, own: KnownModel): ShownField {
  const parent = field.parent === 'self' ? own : field.parent;
  if (!parent) {
    const word = field.values?.at(-1) ?? `Some ${field.name.words}`;
    return { ...field, example: FIELD_TYPES[field.type].example ?? text(word) };
  }
  const key = parent.definition.key.property;
  // The pages are public, so they never show a column such as an e-mail address.
  const label = ['name', 'title'].find((each) => parent.definition.attribute(each)) ?? key;
  const example = `(await ${factoryOf(target, parent).name}()).${key}`;
  return { ...field, other: { ...parent, key, label }, example };
}
