import { Agent } from 'node:http';
import type { Deployment } from './deployment.ts';
import type { Journal, Write } from './journal.ts';
import { type Answer, type Call, send } from './send.ts';

export interface Site {
  readonly deployment: Deployment;
  readonly journal: Journal;
  /** The authors of the posts published so far, by id. */
  readonly authors: Map<number, string>;
}

export interface Visit extends Call {
  /** The statuses of a success. */
  readonly expect?: readonly number[];
  readonly write?: Write;
  /** By default, the instances take turns. */
  readonly port?: number;
}

const PAGES = ['/', '/posts', '/about', '/posts/1'];
const SIGNED_IN_AS = /<bdi class="who">(.*?)<\/bdi>/;
const NOTICE = /<p class="notice"[^>]*>(.*?)<\/p>/;

/** An anonymous reader, who checks that each response is meant for them. */
export class Visitor {
  readonly name: string;
  protected readonly site: Site;
  protected cookie: string | undefined;
  readonly #agent: Agent | undefined;
  #visits = 0;
  #steps = 0;

  constructor(name: string, site: Site, keepAlive: boolean) {
    this.name = name;
    this.site = site;
    this.#agent = keepAlive ? new Agent({ keepAlive }) : undefined;
  }

  /** Does the next thing of its round. */
  async step(): Promise<void> {
    const round = this.round();
    await round[this.#steps++ % round.length]?.();
  }

  protected round(): (() => Promise<unknown>)[] {
    return [...PAGES.map((path) => () => this.#readPage(path)), () => this.#readNewestPost()];
  }

  /** Whether this visitor may see a page that is made out to `who`, and shows `notice`. */
  protected owns(who: string | undefined, notice: string | undefined): boolean {
    return who === undefined && notice === undefined && this.cookie === undefined;
  }

  /** Gives the answer if it is a success. */
  protected async visit(visit: Visit): Promise<Answer | undefined> {
    const { rotation } = this.site.deployment;
    const { method = 'GET', path, expect = [200], write } = visit;
    const port = visit.port ?? rotation[this.#visits++ % rotation.length]?.port ?? 0;
    const headers = { ...visit.headers, ...(this.cookie && { cookie: this.cookie }) };
    const answer = await send(port, { agent: this.#agent, ...visit, headers });

    const [cookie] = answer.headers['set-cookie']?.[0]?.split(';') ?? [];
    if (cookie) this.cookie = cookie.endsWith('=') ? undefined : cookie;
    const { status, sentAt } = answer;
    const succeeded = expect.some((expected) => expected === status);
    const request = `${this.name}: ${method} ${path}`;
    const endedAt = performance.now();
    this.site.journal.entries.push({ request, status, succeeded, sentAt, endedAt, write });
    return succeeded ? answer : undefined;
  }

  protected foreign(what: string): void {
    this.site.journal.violate('privacy', `${this.name} got ${what}`);
  }

  async #readPage(path: string): Promise<void> {
    const page = await this.visit({ path, headers: { accept: 'text/html' } });
    if (!page) return;
    const [who, notice] = [SIGNED_IN_AS, NOTICE].map((pattern) => pattern.exec(page.body)?.[1]);
    if (!this.owns(who, notice)) {
      this.foreign(`${path} for ${who ?? 'nobody'}, with the notice "${notice ?? ''}"`);
    }
  }

  async #readNewestPost(): Promise<void> {
    const [id, author] = [...this.site.authors].at(-1) ?? [];
    const answer = id && (await this.visit({ path: `/api/posts/${id}` }));
    if (!answer) return;
    const post = JSON.parse(answer.body);
    if (post.id !== id || post.author.name !== author) this.foreign(`post ${post.id} for ${id}`);
  }
}
