import { readdirSync } from 'node:fs';
import { join } from 'node:path';
import { type Browser, chromium, type Page } from 'playwright-core';
import { afterAll, beforeAll, describe, expect, it, onTestFinished } from 'vitest';
import { COVERS, PASSWORD, PNG, readXml } from '../helpers/demo.ts';
import { startDemo } from '../helpers/demo-server.ts';
import { findProgram } from '../helpers/machine.ts';

const executablePath = findProgram('chromium', 'chromium-browser', 'google-chrome');

describe.skipIf(!executablePath)('the demo in Chromium', { timeout: 120_000 }, () => {
  let browser: Browser;
  beforeAll(async () => {
    browser = await chromium.launch({ executablePath });
  }, 120_000);
  afterAll(() => browser?.close());

  async function visit(baseURL: string, width = 1280) {
    // Without the policy, which would hide a script that got through.
    const page = await browser.newPage({
      baseURL,
      viewport: { width, height: 800 },
      bypassCSP: true,
    });
    onTestFinished(() => page.close());
    await page.goto('/');
    return page;
  }

  async function fill(page: Page, fields: Record<string, string>) {
    for (const [label, text] of Object.entries(fields)) await field(page, label).fill(text);
  }

  const field = (page: Page, label: string) => page.getByLabel(label, { exact: true });

  /** Gives the status of the first response, once the page that follows it has loaded. */
  async function click(page: Page, role: 'button' | 'link', name: string) {
    const [response] = await Promise.all([
      page.waitForResponse((each) => each.request().isNavigationRequest()),
      page.waitForEvent('load'),
      page.getByRole(role, { name, exact: true }).click(),
    ]);
    return response.status();
  }

  async function signUp(page: Page, name: string) {
    await click(page, 'link', 'Sign up');
    await fill(page, {
      Name: name,
      Email: `${crypto.randomUUID()}@example.com`,
      Password: PASSWORD,
    });
    await click(page, 'button', 'Create account');
  }

  const notice = (page: Page) => page.getByRole('status').allInnerTexts();

  it('signs up, corrects an invalid post, uploads, edits and deletes', async () => {
    const { url, folder } = await startDemo();
    const page = await visit(url);
    await signUp(page, 'writer');
    expect(await notice(page)).toEqual(['Welcome, writer.']);

    await click(page, 'link', 'Write');
    const body = `Some **bold** text.\n\n${'Ünïcödé & more. '.repeat(3200)}`;
    // The browser finds no fault with these, so the server must.
    await fill(page, { Title: '  a  ', Body: body, Tags: 'a, b, c, d, e, f' });
    expect(await click(page, 'button', 'Publish')).toBe(422);

    const messages = await page.locator('[aria-invalid=true]').evaluateAll((controls) =>
      controls.map((control) => {
        const id = control.getAttribute('aria-describedby')!.split(' ').at(-1)!;
        return [
          control.getAttribute('name'),
          control.ownerDocument.getElementById(id)?.textContent,
        ];
      }),
    );
    expect(messages).toEqual([
      ['title', 'Title must be at least 3 characters.'],
      ['tags', 'Choose at most 5 tags.'],
    ]);
    expect(await field(page, 'Title').inputValue()).toBe('  a  ');
    expect(await field(page, 'Body').inputValue()).toBe(body);
    expect(await field(page, 'Tags').inputValue()).toBe('a, b, c, d, e, f');

    await fill(page, { Title: 'A proper title', Tags: 'One, two' });
    await field(page, 'Cover').setInputFiles({
      name: 'a.png',
      mimeType: 'image/png',
      buffer: PNG,
    });
    await click(page, 'button', 'Publish');
    const address = page.url();
    const coverWidth = () => page.locator('img.cover').evaluate((image: any) => image.naturalWidth);
    expect(await notice(page)).toEqual(['Your post is published.']);
    expect(await page.locator('.post strong').innerText()).toBe('bold');
    expect(await coverWidth()).toBe(1);

    await click(page, 'link', 'Edit this post');
    expect(await field(page, 'Body').inputValue()).toBe(body);
    expect(await field(page, 'Tags').inputValue()).toBe('one, two');
    await fill(page, { Title: 'A better title' });
    await click(page, 'button', 'Save');
    expect(await page.locator('h1').innerText()).toBe('A better title');
    expect(await coverWidth()).toBe(1);

    await click(page, 'link', 'Edit this post');
    await page.getByText('Delete this post').click();
    await click(page, 'button', 'Delete for good');
    expect(await notice(page)).toEqual(['“A better title” is deleted.']);
    expect((await page.goto(address))?.status()).toBe(404);
    expect(readdirSync(join(folder, 'storage/files', COVERS))).toEqual([]);
  });

  it('shows a script that is typed in any field as text, in HTML, feed and JSON', async () => {
    const { url, request } = await startDemo();
    const page = await visit(url);
    const script = (field: string, before = '') => `${before}"><script>${field}()</script>`;
    const [name, title, summary, body, tag, comment] = [
      script('name'),
      script('title', '</title>'),
      script('summary', ']]>'),
      script('body', '</textarea>'),
      script('tag'),
      script('comment'),
    ];
    async function expectShown(...texts: string[]) {
      expect(await page.locator('script:not([data-live])').count()).toBe(0);
      for (const text of texts) expect(await page.locator('body').innerText()).toContain(text);
    }

    await signUp(page, name);
    await expectShown(`Welcome, ${name}.`);
    await click(page, 'link', 'Write');
    const typed = { Title: title, Summary: summary, Body: body, Tags: `${tag},a,b,c,d,e` };
    await fill(page, typed);
    expect(await click(page, 'button', 'Publish')).toBe(422);
    await expectShown();
    for (const [label, text] of Object.entries(typed)) {
      expect(await field(page, label).inputValue()).toBe(text);
    }
    await fill(page, { Tags: tag });
    await click(page, 'button', 'Publish');
    await fill(page, { Comment: comment });
    await click(page, 'button', 'Add comment');
    await expectShown(name, title, summary, body, tag, comment);
    expect(await page.title()).toBe(`${title} · Field Notes`);

    await click(page, 'link', tag);
    await expectShown(`Posts tagged “${tag}”`, name, title, summary);
    await page.goto('/');
    await expectShown(name, title, summary, tag);

    const feed = readXml(await (await request('/feed.xml')).text());
    const newest = ['author/name', 'title', 'summary', 'category@term'].map(
      (path) => feed[`feed/entry/${path}`]?.[0],
    );
    expect(newest).toEqual([name, title, summary, tag]);

    const json = await page.goto('/api/posts/8');
    await expectShown();
    const post = { author: { name }, title, summary, body, tags: [{ name: tag }] };
    expect(await json?.json()).toMatchObject(post);
  });

  it('keeps two visitors apart, and gives a third the cached page', async () => {
    const { url } = await startDemo();
    const [first, second, third] = [await visit(url), await visit(url), await visit(url)];
    await signUp(first, 'zebra');
    await signUp(second, 'quokka');
    expect(await notice(second)).toEqual(['Welcome, quokka.']);

    await first.reload();
    expect(await notice(first)).toEqual([]);
    expect((await third.reload())?.headers()['x-cache']).toBe('HIT');
    const names = async (page: Page) => (await page.content()).match(/zebra|quokka/g);
    expect(await names(first)).toEqual(['zebra']);
    expect(await names(second)).toEqual(['quokka', 'quokka']);
    expect(await names(third)).toBeNull();
  });

  it("shows a comment to the post's other readers as it is written", async () => {
    const { url } = await startDemo();
    const [writer, reader] = [await visit(url), await browser.newPage({ baseURL: url })];
    onTestFinished(() => reader.close());
    await signUp(writer, 'writer');
    await Promise.all([writer.goto('/posts/1'), reader.goto('/posts/1')]);
    await fill(writer, { Comment: 'Seen without a reload' });
    await click(writer, 'button', 'Add comment');
    const comments = () => reader.locator('#comments').innerText();
    await expect.poll(comments, { timeout: 30_000 }).toContain('Seen without a reload');
    expect(await comments()).not.toContain('Delete comment');
  });

  it('fits a narrow phone, with long words too', async () => {
    const page = await visit((await startDemo()).url, 320);
    await signUp(page, 'W'.repeat(60));
    await click(page, 'link', 'Write');
    const word = 'W'.repeat(120);
    await fill(page, { Title: word, Summary: word, Body: `    ${word}`, Tags: word.slice(90) });
    await click(page, 'button', 'Publish');
    for (const path of ['/', '/posts', '/posts/1', '/posts/8', '/posts/8/edit', '/about']) {
      expect((await page.goto(path))?.status()).toBe(200);
      expect(await page.evaluate('document.documentElement.scrollWidth'), path).toBe(320);
    }
  });
});
