import type { Write } from './journal.ts';
import { type Visit, Visitor } from './visitor.ts';

export const TAGS = ['faults', 'load'];

/** A visitor with an account, who also writes: by session as a browser does, and by token. */
export class Member extends Visitor {
  /** `doubtful` once Redis has lost the session, until the member finds that out. */
  #session: 'valid' | 'doubtful' | 'lost' = 'lost';
  #token = '';
  #writes = 0;
  #unedited: { id: number; title: string } | undefined;

  get isSignedIn(): boolean {
    return this.#session === 'valid';
  }

  async register(): Promise<void> {
    const post = { method: 'POST', json: this.#account, expect: [201] };
    await this.visit({ ...post, path: '/api/users' });
    const issued = await this.visit({ ...post, path: '/api/tokens' });
    if (!issued) throw new Error(`${this.name} could not open an account.`);
    this.#token = JSON.parse(issued.body).token;
    await this.#signIn();
  }

  expectSignOut(): void {
    this.#session = 'doubtful';
  }

  override step(): Promise<void> {
    return this.#session === 'lost' ? this.#signIn() : super.step();
  }

  /** Gives the id of the new post, if it was acknowledged. */
  async publish(how: Partial<Visit> = {}): Promise<number | undefined> {
    const write = this.#next('post');
    const visit = { ...how, method: 'POST', path: '/api/posts', expect: [201], write };
    const id = await this.#savePost(visit, write.text, write.text);
    if (id === undefined) return undefined;
    this.site.authors.set(id, this.name);
    this.#unedited = { id, title: write.text };
    return id;
  }

  protected override round(): (() => Promise<unknown>)[] {
    return [...super.round(), () => this.publish(), () => this.#edit(), () => this.#comment()];
  }

  protected override owns(who: string | undefined, notice: string | undefined): boolean {
    if (who !== undefined) return who === this.name && (notice?.includes(this.name) ?? true);
    if (notice !== undefined) return false;
    // While Redis is away, public pages are drawn as for nobody, and the cookie stays.
    if (this.cookie !== undefined) return this.site.deployment.isRedisDisturbed;
    const wasExpected = this.#session === 'doubtful';
    this.#session = 'lost';
    return wasExpected;
  }

  async #signIn(): Promise<void> {
    const visit = { method: 'POST', path: '/sign-in', json: this.#account, expect: [302, 303] };
    if (await this.visit(visit)) this.#session = 'valid';
  }

  /** A post is edited once at most, so no later write can hide the loss of an earlier one. */
  async #edit(): Promise<void> {
    const post = this.#unedited;
    this.#unedited = undefined;
    if (!post) return;
    const write = this.#next('edit');
    const visit = { method: 'PUT', path: `/api/posts/${post.id}`, write };
    await this.#savePost(visit, post.title, write.text);
  }

  async #comment(): Promise<void> {
    // Whether it would be taken depends on the session, which the next page will tell.
    if (!this.isSignedIn) return;
    const write = this.#next('comment');
    const json = { body: write.text };
    const path = '/posts/1/comments';
    await this.visit({ method: 'POST', path, json, expect: [302, 303], write });
  }

  async #savePost(visit: Visit, title: string, body: string): Promise<number | undefined> {
    const headers = { authorization: `Bearer ${this.#token}` };
    const answer = await this.visit({ ...visit, headers, json: { title, body, tags: TAGS } });
    if (!answer) return undefined;
    const post = JSON.parse(answer.body);
    if (post.title !== title || post.author.name !== this.name) {
      this.foreign(`"${post.title}" by ${post.author.name} in answer to "${title}"`);
    }
    return post.id;
  }

  #next(kind: Write['kind']): Write {
    return { kind, author: this.name, text: `${kind} ${++this.#writes} of ${this.name}` };
  }

  get #account(): object {
    return { name: this.name, email: `${this.name}@example.com`, password: 'a long password' };
  }
}
