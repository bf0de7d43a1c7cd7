/** Emit it with `await app.events.emit(new [%= name.pascal %]())`. */
export class [%= name.pascal %] {
  readonly occurredAt = new Date();
}
