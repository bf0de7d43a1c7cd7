import { runInNewContext } from 'node:vm';
import {
  camelCase,
  humanize,
  kebabCase,
  pascalCase,
  snakeCase,
} from '../../support/text/naming.ts';
import { quoted, refuse } from './refuse.ts';

const NAME = /^[a-z][a-z\d_-]*$/i;
// With a prefix and a suffix, it must still fit the 63 bytes of a name in PostgreSQL.
const MAX_LENGTH = 50;

const KEYWORDS = new Set(
  `arguments await break case catch class const continue debugger default delete do else enum eval
  export extends false finally for function if implements import in instanceof interface let new
  null package private protected public return static super switch this throw true try typeof
  undefined var void while with yield`.split(/\s+/),
);

/** What generated files import or name as types. */
const FRAMEWORK_NAMES = [
  'Application',
  'Base',
  'Forbidden',
  'HttpResponseStatus',
  'Initializer',
  'Request',
];
const DEVICE_ON_WINDOWS = /^(?:con|prn|aux|nul|com\d|lpt\d)$/;

/** A name in each of its spellings, as for `Admin/BlogPost`. */
export class Name {
  /** `['admin']` */
  readonly folders: readonly string[];
  /** `BlogPost` */
  readonly pascal: string;
  /** `blogPost` */
  readonly camel: string;
  /** `blog_post` */
  readonly snake: string;
  /** `blog-post` */
  readonly kebab: string;
  /** `Blog post` */
  readonly title: string;
  /** `blog post` */
  readonly words: string;

  constructor(own: string, folders: readonly string[] = []) {
    this.folders = folders;
    this.pascal = pascalCase(own);
    this.camel = camelCase(own);
    this.snake = snakeCase(own);
    this.kebab = kebabCase(own);
    this.title = humanize(own);
    this.words = this.title.toLowerCase();
  }

  /** `admin/blog-post` */
  get path(): string {
    return [...this.folders.map(kebabCase), this.kebab].join('/');
  }

  /** `Admin/BlogPost`, as YAML files refer to a class. */
  get reference(): string {
    return [...this.folders.map(pascalCase), this.pascal].join('/');
  }

  /** `admin/blog_post` */
  get viewFolder(): string {
    return [...this.folders.map(snakeCase), this.snake].join('/');
  }

  /** `admin_blog_post` */
  get routeStem(): string {
    return this.viewFolder.replaceAll('/', '_');
  }

  /**
   * As it is read back from its class, by which views and factories are found: `Step1` is one
   * word, though it was typed as `step_1`.
   */
  get asClass(): Name {
    return new Name(snakeCase(this.pascal), this.folders);
  }

  /** The same folders, with another name in them. */
  with(change: (snake: string) => string): Name {
    return new Name(change(this.snake), this.folders);
  }
}

/** Takes `BlogPost`, `blog_post` or `admin/blog-post`. `kind` says in a refusal what it names. */
export function parseName(typed: string, kind: string): Name {
  const segments = typed.split(/[/\\]/).map((segment) => checkWord(segment, typed, kind));
  const device = segments.find((segment) => DEVICE_ON_WINDOWS.test(kebabCase(segment)));
  if (device) cannotName(typed, kind, `Windows allows no file named ${device}`);
  return new Name(segments.pop() ?? '', segments);
}

/** A name that no folder can hold, such as that of a field. */
export function parseWord(typed: string, kind: string): Name {
  return new Name(checkWord(typed, typed, kind));
}

/** For a name that becomes a class. */
export function checkClassName({ pascal }: Name, kind: string): void {
  if (isBuiltIn(pascal)) cannotName(pascal, kind, 'JavaScript has a class of that name');
  if (FRAMEWORK_NAMES.includes(pascal)) cannotName(pascal, kind, 'the framework uses that name');
}

/** Whether a model cannot have this name, or its file. */
export function isReservedClassName(name: string): boolean {
  return (
    isBuiltIn(name) || FRAMEWORK_NAMES.includes(name) || DEVICE_ON_WINDOWS.test(kebabCase(name))
  );
}

function isBuiltIn(name: string): boolean {
  return runInNewContext('Object.getOwnPropertyNames(globalThis)').includes(name);
}

/** For a name that becomes a variable or a function. */
export function checkVariableName({ camel }: Name, kind: string): void {
  if (isKeyword(camel)) cannotName(camel, kind, 'it is a reserved word in JavaScript');
}

export function isKeyword(word: string): boolean {
  return KEYWORDS.has(word);
}

export function cannotName(typed: string, kind: string, reason: string): never {
  return refuse(`${quoted(typed)} cannot name ${kind}: ${reason}.`);
}

function checkWord(word: string, typed: string, kind: string): string {
  if (!NAME.test(word)) {
    cannotName(typed, kind, 'a name starts with a letter, and has only a-z, 0-9, "_" and "-"');
  }
  if (snakeCase(word).length > MAX_LENGTH) {
    cannotName(typed, kind, `a name has at most ${MAX_LENGTH} characters`);
  }
  return word;
}
