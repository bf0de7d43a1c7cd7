import type { Synth } from '../dto/synth/synth.ts';
import { NeuronError } from '../support/errors/neuron-error.ts';
import { setOwn } from '../support/objects.ts';
import { maskToken, newToken } from './csrf-token.ts';

/**
 * What sessions hold. Merge your own names into it to give them types.
 *
 * ```ts
 * declare module 'neuron-mvc' {
 *   interface SessionData { userId: number }
 * }
 * ```
 */
export interface SessionData {
  [name: string]: unknown;
}

/** What is stored of a session. A part that is empty is absent. */
export interface Contents {
  values?: Record<string, unknown>;
  flash?: Record<string, unknown>;
  token?: string;
}

/** A session in use, as its owner sees it. */
export interface SessionState {
  contents: Contents;
  /** It must not go on under its old identity. */
  renewed: boolean;
  /** The messages are left for a page that the visitor will see. */
  readonly hidesFlash?: boolean;
  /** Called before anything is changed, and before anything that is there is read. */
  onUse(): void;
}

export function isEmpty({ values, flash, token }: Contents): boolean {
  return !values && !flash && !token;
}

/**
 * The values that one visitor keeps between requests.
 *
 * ```ts
 * request.session.regenerate();
 * request.session.set('userId', user.id);
 * request.session.flash('notice', 'Welcome back.');
 * ```
 */
export class Session {
  readonly #state: SessionState;
  readonly #synth: Synth;
  #shown: Readonly<Record<string, unknown>> = {};

  /** @internal */
  constructor(state: SessionState, synth: Synth) {
    this.#state = state;
    this.#synth = synth;
  }

  /** A change inside the value is saved too. */
  get<Name extends keyof SessionData & string>(name: Name): SessionData[Name] | undefined {
    return (this.has(name) ? this.#state.contents.values?.[name] : undefined) as SessionData[Name];
  }

  has(name: string): boolean {
    const { values } = this.#state.contents;
    if (!values) return false;
    this.#state.onUse();
    return Object.hasOwn(values, name);
  }

  /** Takes whatever `app.synth` can store. `undefined` deletes. */
  set<Name extends keyof SessionData & string>(name: Name, value: SessionData[Name]): void {
    if (value === undefined) this.delete(name);
    else this.#put('values', name, value);
  }

  delete(name: string): void {
    const { contents } = this.#state;
    if (!contents.values || !this.has(name)) return;
    delete contents.values[name];
    if (Object.keys(contents.values).length === 0) delete contents.values;
  }

  /** Keeps a message until a page shows it. */
  flash(name: string, message: unknown): void;
  /** Takes the messages. They can be read until this request ends, and are then gone. */
  flash(): Readonly<Record<string, unknown>>;
  flash(name?: string, ...messages: unknown[]): unknown {
    if (name !== undefined && messages.length === 0) {
      // Other frameworks read a message so. Here it would replace the message with nothing.
      const advice = `flash("${name}") has no message to keep. To read one, use flash().${name}.`;
      throw new NeuronError('E_INVALID_ARGUMENT', advice);
    }
    if (name !== undefined) return this.#put('flash', name, messages[0]);
    if (this.#state.hidesFlash) return this.#shown;
    const { contents } = this.#state;
    this.#shown = { ...this.#shown, ...contents.flash };
    if (Object.keys(this.#shown).length > 0) this.#state.onUse();
    delete contents.flash;
    return this.#shown;
  }

  /** Keeps the values under a new identity and CSRF token. Call it at sign-in. */
  regenerate(): void {
    this.#state.onUse();
    this.#state.renewed = true;
    delete this.#state.contents.token;
  }

  /** Ends the session. What is set or flashed afterwards begins a new one. */
  destroy(): void {
    this.regenerate();
    this.#state.contents = {};
  }

  /** A token that the `csrf` filter accepts. Asking for one begins a session. */
  csrfToken(): string {
    this.#state.onUse();
    this.#state.contents.token ??= newToken();
    return maskToken(this.#state.contents.token);
  }

  #put(part: 'values' | 'flash', name: string, value: unknown): void {
    // Tried now, so that the error for a value that cannot be stored points at the caller.
    this.#synth.dehydrate({ [name]: value });
    this.#state.onUse();
    const { contents } = this.#state;
    contents[part] ??= {};
    setOwn(contents[part], name, value);
  }
}
