import type { RowReference } from '../../dto/description.ts';
import type { Attribute } from '../../orm/model/attribute.ts';
import type { Query } from '../../orm/query/query.ts';
import { chunks } from '../../orm/sql/limits.ts';
import type { Request } from '../request.ts';

type Rows = Query<unknown, unknown>;
type Row = Readonly<Record<string, unknown>>;

/** Those of one route's guard. */
export type References = ReadonlyMap<RowReference, ReferencedRows>;

export type Offer = readonly (readonly [value: unknown, label: unknown])[];

export const MAX_OFFERED = 1000;

/** The rows that a field may name. The guard and the form both ask here, so they cannot differ. */
export class ReferencedRows {
  readonly #rowsFor: (request: Request) => Rows;
  readonly #column: Attribute;
  readonly #label: Attribute;

  constructor(rowsFor: (request: Request) => Rows, column: Attribute, label: Attribute) {
    this.#rowsFor = rowsFor;
    this.#column = column;
    this.#label = label;
  }

  /** Looks all the values up, and gives the test of whether one was found. */
  async find(request: Request, values: ReadonlySet<unknown>): Promise<(value: unknown) => boolean> {
    const { property, codec } = this.#column;
    const rows = this.#rowsFor(request).select(property).distinct();
    const found = new Set<unknown>();
    for (const some of chunks([...values])) {
      for (const row of await rows.whereIn(property, some as never[]).getRaw<Row>()) {
        found.add(String(codec.encode(row[property])));
      }
    }
    return (value) => {
      const encoded = codec.encode(value);
      return encoded !== undefined && found.has(String(encoded));
    };
  }

  /** By label. Undefined if there are too many for a form. */
  async offer(request: Request): Promise<Offer | undefined> {
    const [value, label] = [this.#column.property, this.#label.property];
    const rows = await this.#rowsFor(request)
      .select(value, label)
      .whereNotNull(value)
      .orderBy(label)
      .orderBy(value)
      .limit(MAX_OFFERED + 1)
      .getRaw<Row>();
    return rows.length > MAX_OFFERED ? undefined : rows.map((row) => [row[value], row[label]]);
  }
}

/** A validation runs without a pause, so one query for each field has all the values of a list. */
export function rowChecker(
  references: References,
  request: Request,
): (reference: RowReference, value: unknown) => Promise<boolean> {
  const batches = new Map<RowReference, ReturnType<typeof startBatch>>();
  return (reference, value) => {
    const batch =
      batches.get(reference) ?? startBatch(references.get(reference) as ReferencedRows, request);
    batches.set(reference, batch);
    batch.values.add(value);
    return batch.found.then((has) => has(value));
  };
}

function startBatch(rows: ReferencedRows, request: Request) {
  const values = new Set<unknown>();
  return { values, found: Promise.resolve().then(() => rows.find(request, values)) };
}
