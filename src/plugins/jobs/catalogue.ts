import { NeuronError } from 'neuron-mvc';
import { didYouMean } from 'neuron-mvc/plugin';
import type { Job } from './job.ts';
import {
  BOOLEAN,
  DAY,
  MAX_DELAY,
  optionMistake,
  PRIORITY,
  type Rule,
  seconds,
  TEXT,
  whole,
} from './options.ts';
import type { JobSettings } from './settings.ts';

/** A job under its name, with the defaults filled in. */
export interface KnownJob extends Required<Omit<Job, 'input' | 'run' | 'maxPayload'>> {
  readonly name: string;
  readonly declaration: Job;
}

const NAME = /^[^\s\p{C}]{1,200}$/u;
const isFunction = (value: unknown): boolean => typeof value === 'function';
const [isDelay] = seconds(0, MAX_DELAY);

const OPTIONS: Record<keyof Job, Rule> = {
  input: [(value) => isFunction(Object(value).fromAsync), 'a class made by dto()'],
  queue: TEXT,
  priority: PRIORITY,
  attempts: whole(1, 1_000_000),
  backoff: [(value) => isFunction(value) || isDelay(value), 'seconds, or a function'],
  timeout: seconds(0.001, 7 * DAY),
  maxPayload: whole(1, Number.MAX_SAFE_INTEGER),
  transactional: BOOLEAN,
  run: [isFunction, 'a function'],
};

/** The jobs that this deploy knows. */
export class Catalogue {
  readonly #settings: JobSettings;
  readonly #byName = new Map<string, KnownJob>();
  readonly #byDeclaration = new Map<Job, KnownJob>();

  constructor(settings: JobSettings) {
    this.#settings = settings;
  }

  add(name: string, declaration: Job): void {
    const mistake = this.#mistakeIn(name, declaration);
    if (mistake) throw new NeuronError('E_INVALID_JOB', `The job "${name}" ${mistake}`);
    const { queue = 'default', priority = 0, transactional = false } = declaration;
    const { attempts = 10, backoff = 10, timeout = 600 } = declaration;
    const known = { name, declaration, queue, priority, attempts, backoff, timeout, transactional };
    this.#byName.set(name, known);
    this.#byDeclaration.set(declaration, known);
  }

  get names(): Iterable<string> {
    return this.#byName.keys();
  }

  named(name: string): KnownJob | undefined {
    return this.#byName.get(name);
  }

  of(declaration: Job): KnownJob {
    const known = this.#byDeclaration.get(declaration);
    if (known) return known;
    const message =
      'This is no job of the application. Pass the default export of a file in app/jobs/, or call app.jobs.register() first.';
    throw new NeuronError('E_INVALID_JOB', message);
  }

  /** As the end of a sentence. No worker would ever look at a queue that is not listed. */
  queueMistake(queue = 'default'): string | undefined {
    const { queues } = this.#settings;
    if (Object.hasOwn(queues, queue)) return undefined;
    const hint = didYouMean(queue, Object.keys(queues));
    return `names the queue "${queue}", which is not in jobs.queues.${hint}`;
  }

  #mistakeIn(name: string, declaration: Job): string | undefined {
    if (!isFunction(declaration?.run)) return 'must be job({ run }), from neuron-mvc/jobs.';
    if (typeof name !== 'string' || !NAME.test(name)) {
      return 'needs a name of up to 200 characters, with no spaces.';
    }
    if (this.#byName.has(name)) return 'exists already. Give this one another name.';
    const twin = this.#byDeclaration.get(declaration);
    if (twin) return `is known as "${twin.name}" already.`;
    if (declaration.transactional && this.#settings.driver !== 'database') {
      return 'is transactional, which needs jobs.driver: database.';
    }
    return optionMistake(declaration, OPTIONS) ?? this.queueMistake(declaration.queue);
  }
}
