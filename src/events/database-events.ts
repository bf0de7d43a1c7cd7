import { FrameworkEvent } from './framework-events.ts';

export class DatabaseConnected extends FrameworkEvent {
  readonly dialect: 'sqlite' | 'postgres' | 'mysql';

  constructor(dialect: DatabaseConnected['dialect']) {
    super();
    this.dialect = dialect;
  }
}

/** An outermost transaction is about to begin. Savepoints have no events. */
export class BeforeTransaction extends FrameworkEvent {}

export class AfterTransaction extends FrameworkEvent {
  readonly committed: boolean;

  constructor(committed: boolean) {
    super();
    this.committed = committed;
  }
}

/** Emitted once the change is committed. Its `source` is the class of the model. */
abstract class ModelEvent<M extends object> extends FrameworkEvent {
  readonly model: M;

  constructor(model: M) {
    super(model.constructor as FrameworkEvent['source']);
    this.model = model;
  }
}

export class ModelCreated<M extends object = object> extends ModelEvent<M> {}
export class ModelUpdated<M extends object = object> extends ModelEvent<M> {}
export class ModelDeleted<M extends object = object> extends ModelEvent<M> {}
