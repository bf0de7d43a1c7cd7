import fc from 'fast-check';
import { simpleParser } from 'mailparser';
import { html } from 'neuron-mvc';
import { currentAmbient, runWithAmbient } from 'neuron-mvc/plugin';
import { describe, expect, it } from 'vitest';
import { withController } from '../../helpers/boot-app.ts';
import type { Files } from '../../helpers/temp-folder.ts';
import { bootMail, HELLO } from './helpers.ts';

/** An application whose `send` gives the mail as its recipient's program reads it. */
async function open(files: Files = {}, settings = {}) {
  const app = await bootMail({ url: 'keep:', ...settings }, files);
  const kept: { source: Buffer; recipients: readonly string[] }[] = [];
  app.mail.registerTransport('keep', async (_mail, { source, recipients }) => {
    kept.push({ source: await source(), recipients });
  });
  async function send(options: any) {
    await app.mail.send(options);
    const { source, recipients } = kept.at(-1)!;
    const parsed: any = await simpleParser(source, { keepCidLinks: true, skipHtmlToText: true });
    return { ...parsed, text: parsed.text?.trimEnd(), recipients, source: String(source) };
  }
  return { app, send, kept };
}

const head = { to: 'ann@example.com', subject: 'Tom & Jerry' };

describe('the templates of a mail', () => {
  it('render in their layouts, the HTML escaped and the text not', async () => {
    const { app, send } = await open({
      'views/layouts/mail.eta':
        '<title><%= it.subject %></title><%= it.content %><hr><%= it.site %>',
      'views/layouts/mail.text.eta': '<%= it.content %>\n~ <%= it.site %>',
      'views/layouts/bare.eta': '<main><%= it.content %></main>',
      'views/mail/orders/shipped.eta': '<p><%= it.a %></p>',
      'views/mail/orders/shipped.text.eta': '- <%= it.a %>\n- <%= it.b %>',
      'views/mail/plain.text.eta': 'Only <%= it.a %>',
    });
    app.views.share('site', 'R&D');
    const mail = { ...head, view: 'orders/shipped', data: { a: '<b>', b: "O'Neil" } };

    const whole = await send(mail);
    expect(whole.html.trim()).toBe('<title>Tom &amp; Jerry</title><p>&lt;b&gt;</p><hr>R&amp;D');
    expect(whole.text).toBe("- <b>\n- O'Neil\n~ R&D");
    const bare = await send({ ...mail, layout: 'bare' });
    expect([bare.html.trim(), bare.text]).toEqual([
      '<main><p>&lt;b&gt;</p></main>',
      "- <b>\n- O'Neil",
    ]);
    expect((await send({ ...mail, layout: null })).html.trim()).toBe('<p>&lt;b&gt;</p>');
    const plain = await send({ ...mail, view: 'plain' });
    expect(plain.text).toBe('Only <b>\n~ R&D');
    expect(plain.source).not.toContain('text/html');
    await expect(send({ ...mail, view: 'orders/shiped' })).rejects.toThrow(
      'Did you mean "shipped"?',
    );
    await expect(send({ ...mail, layout: 'none' })).rejects.toThrow(
      'layouts/none.eta does not exist',
    );
  });

  it('give a readable text part from the HTML, with its links whole', async () => {
    const link = `https://shop.example/reset?token=${'a'.repeat(200)}&b=1`;
    const { send } = await open({
      'views/mail/reset.eta': `<title>Unseen</title><style>p { color: red }</style><h1>Dear <%= it.name %></h1>
        <img src="cid:logo" alt="Shop"><table><tr><td>Tea</td><td>3</td></tr></table>
        <p><a href="<%= it.link %>">Reset</a></p>`,
    });
    const { text } = await send({ ...head, view: 'reset', data: { name: '<Ann> & Co', link } });
    expect(text.split(/\n+/)).toEqual(['Dear <Ann> & Co', 'Shop', 'Tea', '3', `Reset ${link}`]);
  });

  it("make every link absolute, and leave users' text alone", async () => {
    const { send } = await open(
      withController(
        "post: { route: '/posts/{id}', controller: TestController@show }",
        'show() {}',
        {
          'views/mail/links.eta': `<a title="a > href='/no'" HREF='/a'><img src=logo.png><a href="#top"><a href="mailto:a@example.com"><a href="<%= it.urlHelper.postPath({ id: 7 }) %>"><%= it.said %><%= markdown('[b](/b)') %>`,
          'views/mail/links.text.eta': "<%= it.urlHelper.routePath('post', { id: 7 }) %>",
        },
      ),
    );
    const mail = await send({ ...head, view: 'links', data: { said: '<a href=/x>' } });
    expect(mail.html.trim()).toBe(
      `<a title="a > href='/no'" HREF='https://shop.example/a'><img src=https://shop.example/logo.png><a href="#top"><a href="mailto:a@example.com"><a href="https://shop.example/posts/7">&lt;a href=/x&gt;<p><a href="https://shop.example/b">b</a></p>`,
    );
    expect(mail.text).toBe('https://shop.example/posts/7');
  });

  it('put the sub-path of system.url in front of a link once', async () => {
    const app = await bootMail({ url: 'keep:' }, {}, { url: 'https://example.com/shop' });
    let sent = '';
    app.mail.registerTransport('keep', async ({ text }) => {
      sent = text;
    });
    const links = ['/a', '/shop/a', '/shop?b=1&c=/', '/shopping'];
    await app.mail.send({
      ...head,
      html: html`${links.map((link) => html`<p><a href="${link}"></a></p>`)}`,
    });
    expect(sent.split(/\n+/)).toEqual(
      ['/a', '/a', '?b=1&c=/', '/shopping'].map((rest) => `https://example.com/shop${rest}`),
    );
  });

  it('see the ambient context of the call', async () => {
    const { app, send } = await open({ 'views/mail/zone.text.eta': '<%= it.zone() %>' });
    app.views.share('zone', () => currentAmbient()?.timezone);
    const mail = await runWithAmbient({ timezone: 'Asia/Tokyo' }, () =>
      send({ ...head, view: 'zone' }),
    );
    expect(mail.text).toBe('Asia/Tokyo');
  });
});

describe('send', () => {
  it('reads each form of an address, and takes finished bodies', async () => {
    const { send } = await open();
    const mail = await send({
      to: [
        '"Doe, \\"J\\"" <j@Example.COM>',
        " o'neil+x@bücher.example\n",
        'Zoë B. <z@example.com>',
      ],
      cc: { address: 'j@example.com', name: null },
      subject: 'Hi',
      html: html`<p>${'<b>'}</p>`,
    });
    expect(mail.recipients).toEqual([
      'j@example.com',
      "o'neil+x@xn--bcher-kva.example",
      'z@example.com',
    ]);
    expect(mail.to.value.map(({ name }: any) => name)).toEqual(['Doe, "J"', '', 'Zoë B.']);
    expect(mail.from.text).toBe('no-reply@shop.example');
    expect(mail.text).toBe('<b>');
  });

  it('folds long lines, and keeps every byte of a text attachment', async () => {
    const { send } = await open();
    const text = `${'é'.repeat(1200)} "a"`;
    const file = { filename: 'A "Coruñá".txt', content: Buffer.from('a\nb\r\nç\r') };
    const mail = await send({ ...head, subject: 'é'.repeat(900), text, attachments: [file] });
    expect(mail).toMatchObject({ text, subject: 'é'.repeat(900), attachments: [file] });
    expect(mail.source).not.toMatch(/[^\r\n]{999}/);
  });

  it('refuses what is not exactly one address, in every key', async () => {
    const { send, kept } = await open();
    const bad = [
      'a@x.example, b@x.example',
      'a@x.example;b@x.example',
      'a@x.example b@x.example',
      'a@x.example <b@x.example>',
      'A <a@x.example>, B <b@x.example>',
      'group: a@x.example;',
      'a@x.example\r\nBcc: b@x.example',
      'A\nB <a@x.example>',
      'a@x.example，b.example',
      '=?utf-8?q?b=40y.example=3e?=@x.example',
      `${'a'.repeat(250)}@x.example`,
      'ann',
      '',
    ];
    for (const key of ['to', 'cc', 'bcc', 'replyTo', 'from']) {
      for (const value of bad.flatMap((address) => [address, { address }])) {
        await expect(send({ ...HELLO, [key]: value })).rejects.toMatchObject({
          code: 'E_INVALID_MAIL',
          message: expect.stringMatching(`^"${key}" has .* not exactly one address`),
        });
      }
    }
    expect(kept).toEqual([]);
  });

  it('names each other mistake', async () => {
    const { send, kept } = await open({}, { max_size: '1kb' });
    const file = { filename: 'a.txt', content: 'a' };
    const mistakes: [object, string][] = [
      [{ to: [] }, 'needs a recipient'],
      [{ to: [null] }, '"to" takes a string'],
      [{ bcc: Array.from({ length: 100 }, (_, n) => `${n}@x.example`) }, 'this has 101'],
      [{ reply_to: 'a@x.example' }, 'no key "reply_to"'],
      [{ subject: undefined }, 'The subject must be a string'],
      [{ subject: 'a'.repeat(901) }, 'may have 900'],
      [{ text: undefined }, 'needs a "view"'],
      [{ html: { path: 'package.json' } }, 'needs a "view"'],
      [{ view: 'a' }, 'not both'],
      [{ text: undefined, view: '../secret' }, 'name of a template'],
      [{ headers: { 'X-A\r\nBcc': 'a' } }, 'not the name of a header'],
      [{ headers: { BCC: 'a@x.example' } }, 'written by send()'],
      [{ headers: { 'X-A': { prepared: true, value: 'a' } } }, 'must be a string'],
      [{ attachments: [{ ...file, path: 'package.json' }] }, 'no key "path"'],
      [{ attachments: [{ ...file, content: { path: 'package.json' } }] }, 'a Buffer or a string'],
      [{ attachments: [{ ...file, contentType: 'a/b\r\nX: y' }] }, 'needs a contentType'],
      [{ attachments: [{ ...file, cid: 'a>' }] }, 'needs a cid'],
      [{ attachments: Array(101).fill(file) }, 'up to 100'],
      [
        { attachments: [{ ...file, content: Buffer.alloc(1023) }] },
        '1025 bytes, and mail.max_size is 1024',
      ],
    ];
    for (const [change, message] of mistakes) {
      await expect(send({ ...HELLO, ...change })).rejects.toThrow(message);
    }
    expect(kept).toEqual([]);
  });

  it("keeps users' text as text in every header", async () => {
    const { send } = await open();
    const pieces = [
      '\r\n',
      '\n',
      '\0',
      'Bcc: e@x.example',
      '"',
      '\\',
      '<',
      '>',
      ',',
      ';',
      ':',
      '(',
      'é',
      '😀',
      'a',
      '=?utf-8?q?x?=',
    ];
    const texts = fc
      .array(fc.constantFrom(...pieces), { maxLength: 12 })
      .map((all) => `a${all.join('')}z`);
    const names = ({ headerLines }: any) => headerLines.map(({ key }: any) => key);
    const mailOf = (text: string) => ({
      ...HELLO,
      to: { name: text, address: 'ann@example.com' },
      subject: text,
      headers: { 'X-Note': text },
      attachments: [{ filename: text, content: 'a' }],
    });
    const usual = names(await send(mailOf('a')));
    const property = fc.asyncProperty(texts, async (text) => {
      const mail = await send(mailOf(text));
      const line = text.replace(/\p{Cc}+/gu, ' ');
      expect(names(mail)).toEqual(usual);
      expect(mail.subject).toBe(line);
      expect(mail.to.value.map(({ address }: any) => address)).toEqual(['ann@example.com']);
      expect(mail.attachments).toHaveLength(1);
      // This reader decodes encoded words even inside quotes.
      if (!line.includes('=?')) expect(mail.to.value[0].name).toBe(line);
    });
    await fc.assert(property, { seed: 19, numRuns: 25 });
  });
});
