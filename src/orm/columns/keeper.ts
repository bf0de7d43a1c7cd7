/** Where a value is kept. */
export interface KeeperPlace {
  readonly table: string;
  readonly column: string;
}

export interface KeeperSave<Value> extends KeeperPlace {
  /** The `Database` of the record. */
  readonly database: object;
  /** What the record read or wrote last. */
  readonly known: Value | null;
  /** Call it before making a resource, so that the resource is released if the save fails. */
  making(resource: string): void;
  /** The error for a value that the column cannot take. `reason` follows the column's name. */
  invalid(reason: string): Error;
}

/** Ties resources outside the database, such as files, to the rows that name them. */
export interface Keeper<Value = unknown> {
  /** Makes the resources for what was assigned, and gives the value to store. */
  acquire(assigned: unknown, save: KeeperSave<Value>): Promise<Value | null>;
  resourcesOf(value: Value): readonly string[];
  release(resource: string, database: object): Promise<void>;
}
