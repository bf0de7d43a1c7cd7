import type { Sources } from '../../cache/views/renderer.ts';
import { NeuronError } from '../../support/errors/neuron-error.ts';
import type { SharedValues } from '../shared-values.ts';
import type { ViewFile, ViewFiles } from '../view-files.ts';
import type { ViewFolder } from '../view-folder.ts';
import { candidatesFor, layoutCandidates, layoutFile, missingTemplate } from '../view-names.ts';
import { fill, type SharedReader } from './locals.ts';
import { type Markup, Output, toMarkup } from './output.ts';
import type { Helpers, Template } from './template.ts';

/** What all renders of one application have in common. */
export interface PageKit<C> {
  readonly folder: ViewFolder;
  readonly templates: ViewFiles<Template>;
  readonly shared: SharedValues<C>;
}

type Locals = Record<string, unknown>;

interface LayoutChoice {
  readonly candidates: readonly string[];
  readonly data?: object;
}

const MAX_NESTED_LAYOUTS = 20;

/** One render of a page with its partials and layouts. */
export class PageRender<C> implements SharedReader {
  readonly #kit: PageKit<C>;
  readonly #context: C | undefined;
  readonly #sources: Sources | undefined;
  #values: Map<string, unknown> | undefined;
  #blocks: Map<string, Markup> | undefined;

  /** Notes in `sources` each template and shared value that it reads. Only a request has a context. */
  constructor(kit: PageKit<C>, context: C | undefined, sources?: Sources) {
    this.#kit = kit;
    this.#context = context;
    this.#sources = sources;
  }

  locals(data: unknown, more?: unknown): Locals {
    const it = this.#kit.shared.locals.create(this);
    fill(it, data);
    fill(it, more);
    return it;
  }

  /** Runs a template, then the layout that it names, or else `layout`. Null allows none. */
  run(file: ViewFile<Template>, it: Locals, layout?: string | null, depth = 0): string {
    let chosen = typeof layout === 'string' ? layoutNamed(layout) : undefined;
    let partials: Map<string, ViewFile<Template>> | undefined;
    const out = new Output();
    file.content(it, out, {
      include: (name, data) => {
        const partial =
          partials?.get(name) ?? this.#find('partial', candidatesFor(name, file.name));
        partials = (partials ?? new Map()).set(name, partial);
        return toMarkup(this.run(partial, this.locals(it, data)));
      },
      layout: (name, data) => {
        if (depth >= MAX_NESTED_LAYOUTS) {
          throw new NeuronError('E_TEMPLATE', `The layout "${name}" ends up inside itself.`);
        }
        chosen = { candidates: layoutCandidates(name, file.name), data };
        // Looked for now, so that the error for a missing one names this line.
        this.#find('layout', chosen.candidates);
      },
      block: (name, write) => {
        const written = this.#blocks?.get(name) ?? (write ? out.capture(write) : '');
        const isForLayout = write && (chosen !== undefined || layout === null);
        if (!isForLayout) return written;
        this.#blocks = (this.#blocks ?? new Map()).set(name, written);
        return '';
      },
      capture: (write) => out.capture(write),
      output: (value) => {
        out.raw = value;
      },
      markdown: (text) => (this.readShared('markdown') as Helpers['markdown'])(text),
    });
    return chosen && layout !== null ? this.#wrap(out.text, it, chosen, depth) : out.text;
  }

  /** Puts finished markup in a layout. */
  wrap(content: string, it: Locals, layout: string | null): string {
    return layout === null ? content : this.#wrap(content, it, layoutNamed(layout), 0);
  }

  readShared(name: string): unknown {
    this.#values ??= new Map();
    if (this.#values.has(name)) return this.#values.get(name);
    const shared = this.#kit.shared.get(name);
    this.#sources?.set(`shared:${name}`, shared?.digest());
    const value =
      this.#context === undefined ? shared?.readStandalone() : shared?.read(this.#context);
    this.#values.set(name, value);
    return value;
  }

  #wrap(content: string, it: Locals, { candidates, data }: LayoutChoice, depth: number): string {
    fill(it, data);
    it.content = toMarkup(content);
    return this.run(this.#find('layout', candidates), it, undefined, depth + 1);
  }

  #find(kind: 'layout' | 'partial', candidates: readonly string[]): ViewFile<Template> {
    for (const name of candidates) {
      const file = this.#kit.templates.get(name);
      this.#sources?.set(`file:${name}`, file?.digest ?? '');
      if (file) return file;
    }
    const likeliest = kind === 'layout' ? candidates[0] : candidates.at(-1);
    throw missingTemplate(this.#kit.folder, kind, likeliest ?? '');
  }
}

/** The present digest of something that a render noted in its sources. */
export function digestOfSource<C>(kit: PageKit<C>, source: string): string | undefined {
  const name = source.slice(source.indexOf(':') + 1);
  if (source.startsWith('shared:')) return kit.shared.get(name)?.digest();
  return kit.templates.get(name)?.digest ?? '';
}

function layoutNamed(name: string): LayoutChoice {
  return { candidates: [layoutFile(name)] };
}
