import { html, SafeHtml } from 'neuron-mvc';
import { describe, expect, it } from 'vitest';
import { appFolder, bootError, closeAndReadLog } from '../../helpers/boot-app.ts';
import { runNeuron } from '../../helpers/run-neuron.ts';
import { bootIn, settingsFile } from './helpers.ts';

const plain = (text: unknown) => String(text).replace(/\s/g, ' ');

describe('messages', () => {
  it('fall back from a region to its language and the default, with the plurals of what was found', async () => {
    const { app, t } = await bootIn('en, de, de-AT, fr, pl', {
      'config/locales/en.yaml': `inbox:\n  unread: "{count, plural, one {# mail} other {# mails}}"\nmonth: January`,
      'config/locales/de.yaml': `inbox:\n  unread: "{count, plural, one {# Brief} other {# Briefe}}"\nmonth: Januar`,
      'config/locales/de_at.yml': 'month: Jänner',
      'config/locales/pl.yaml': `inbox.unread: "{count, plural, one {# list} few {# listy} other {# listów}}"\nmonth:`,
    });
    expect(t('de-AT', 'month')).toBe('Jänner');
    expect(t('de-AT', 'inbox.unread', { count: 1 })).toBe('1 Brief');
    expect(t('de', 'inbox.unread', { count: 1200 })).toBe('1.200 Briefe');
    expect(t('pl', 'inbox.unread', { count: 22 })).toBe('22 listy');
    // French would take the singular for 0.
    for (const _ of [1, 2]) expect(t('fr', 'inbox.unread', { count: 0 })).toBe('0 mails');
    for (const _ of [1, 2]) expect(t('de', 'constructor')).toBe('constructor');
    expect(t('pl', 'month')).toBe('January');
    const warnings = (await closeAndReadLog(app)).map(({ msg }) => msg);
    expect(warnings.filter((line) => line.includes('missing'))).toEqual([
      'The message "inbox.unread" is missing in fr, so that of en is shown.',
      'The message "constructor" is missing in de, so its key is shown.',
      'The message "month" is missing in pl, so that of en is shown.',
    ]);
  });

  it('escape their values in markup, and are escaped whole otherwise', async () => {
    const { app, t } = await bootIn('fr', {
      'config/locales/fr.yaml': `hello: Salut {name} & co
link_html: Voir l'<a href='{url}'>{name}</a><br>{n, plural, other {# × {name}}}
of: l'{thing} d'Anne
day_html: "{on, select, a {{when, date}} other {{when}}}"`,
      'views/page.eta': `<%= it.t('hello', it) %>|<%= it.t('link_html', it) %>`,
    });
    const data = { name: '<i>{url}', url: `'"><script>`, n: 2 };
    expect(await app.views.render({ page: 'page', data })).toBe(
      `Salut &lt;i&gt;{url} &amp; co|Voir l'<a href='&#39;&quot;&gt;&lt;script&gt;'>&lt;i&gt;{url}</a><br>2 × &lt;i&gt;{url}`,
    );
    const nested = t('fr', 'link_html', { ...data, name: html`<b>${'<'}</b>` });
    expect(nested).toBeInstanceOf(SafeHtml);
    expect(String(nested)).toContain('><b>&lt;</b></a>');
    expect(String(t('fr', 'day_html', { on: 'b', when: '<b>' }))).toBe('&lt;b&gt;');
    expect(t('fr', 'of', { thing: 'eau' })).toBe("l'eau d'Anne");
    expect(() => t('fr', 'hello')).toThrow(
      '"hello" cannot be shown in fr. It needs a value for {name}.',
    );
    expect(() => t('fr', 'link_html', { ...data, n: 'x' })).toThrow('must be finite');
  });

  it('write dates, numbers, money and relative times for the locale and the time zone', async () => {
    const { app, t } = await bootIn(
      'en, de',
      {
        'config/locales/en.yaml': `due: "{at, date, long} {at, time, short}: {sum, number, ::currency/EUR}"`,
      },
      { settings: { system: { timezone: 'America/New_York' } } },
    );
    const at = new Date('2025-01-15T02:30:00Z');
    expect(plain(t('de', 'due', { at, sum: '1234.50' }))).toBe('14. Januar 2025 21:30: 1.234,50 €');
    const { format, withLocale } = app.translations;
    const ago = (value: string) => format.relativeTime(value, at);
    const written = withLocale('de', () => [
      format.date(at),
      format.date('2025-01-15'),
      format.dateTime(at),
      format.date(null),
      format.number(0.256, { style: 'percent' }),
      format.money('90071992547409.93', 'EUR'),
      ago('2025-01-14T23:00:00Z'),
      ago('2025-01-13T04:00:00Z'),
      ago('2025-01-15'),
      ago('2024-10-01T00:00:00Z'),
      ago(at.toISOString()),
    ]);
    expect(written.map(plain)).toEqual([
      '14.01.2025',
      '15.01.2025',
      '14.01.2025, 21:30',
      '',
      '26 %',
      '90.071.992.547.409,93 €',
      'vor 3 Stunden',
      'vorgestern',
      'morgen',
      'vor 3 Monaten',
      'jetzt',
    ]);
    expect(() => format.date('01/02/2025')).toThrow('A date must be a Date');
    expect(() => format.date('2025-02-30')).toThrow('A date must be a Date');
    expect(() => format.money(1, '€')).toThrow('a code such as EUR');
  });
});

describe('locale files', () => {
  it('are read as people save them', async () => {
    const { app, t } = await bootIn('en, no, pt_BR', {
      'config/locales/en.yaml': '\ufeffno: No\r\nagent: 007\r\n404: true\r\n',
      'config/locales/no.yaml': 'no:\n  no: Nei\n',
      'config/locales/pt_BR.yaml': Buffer.from('\ufeffno: Não\n', 'utf16le'),
    });
    expect(app.translations.locales).toEqual(['en', 'no', 'pt-BR']);
    expect(['no', 'agent', '404'].map((key) => t('en', key))).toEqual(['No', '007', 'true']);
    expect(['no', 'nb-NO', 'pt_br'].map((locale) => t(locale, 'no'))).toEqual([
      'Nei',
      'Nei',
      'Não',
    ]);
  });

  it('stop boot with the line of each mistake', async () => {
    const message = await bootError({
      ...settingsFile('en, de, fr'),
      'config/locales/en.yaml': `hello: Hello {name}
open: Hello {name
few: "{n, plural, one {x}}"
quoted: Delete '{name}'?
price: "{n, number, currency}"
days: [Mon, Tue]
due: "{at, date}"
a.b: one
a: { b: two }`,
      'config/locales/de.yaml': 'hello: Hallo {nmae}\ndue: "{at, number}"',
      'config/locales/de.yml': '',
      'config/locales/fr.yaml': 'hello: {name} bonjour',
    });
    for (const expected of [
      /en.yaml:2:7 +the message "open" is malformed: expect argument closing brace, at "\{name"/,
      /en.yaml:3:6 .*missing other clause/,
      /en.yaml:4:9 .*apostrophe that keeps \{name\} from being filled in/,
      /en.yaml:5:8 .*style "currency".*::currency\/EUR/,
      /en.yaml:6:7 .*not a list/,
      /en.yaml:9:\d+ .*"a.b" is set on line 8 already/,
      /de.yaml:1:8 .*argument \{nmae\}, which it lacks in en. Did you mean "name"/,
      /de.yaml:2:6 .*as a number, but in en as a date/,
      /de.yml .*de.yaml is the file of de already/,
      /fr.yaml:1:/,
    ]) {
      expect(message).toMatch(expected);
    }
    expect(await bootError(settingsFile('en, german'))).toMatch(/neuron.yaml:3:.*"german" is none/);
  });

  it('are compared by neuron check', async () => {
    const folder = appFolder({
      ...settingsFile('en, de, de-AT, nl'),
      'config/locales/en.yaml': 'hello: Hello {name}\nbye: Bye\nbold: <b>Hi</b>',
      'config/locales/de.yaml':
        'hello: Hallo\nbey: Tschüs\nbold: Hi\nneuron:\n  labels: { a: A }\n  forms: { sumbit: Los }',
      'config/locales/nl.yaml': 'hello: Hoi {name}\nbye: Dag\nbold: Hoi',
      'config/locales/it.yaml': '',
    });
    const { warnings } = JSON.parse((await runNeuron(folder, ['check', '--json'])).stdout);
    const lines = warnings.map(
      ({ file, line = 0, message }: any) => `${file.slice(-7)}:${line} ${message}`,
    );
    expect(lines).toEqual([
      'it.yaml:0 this file is not read, because translations.locales lacks its locale.',
      'en.yaml:2 the message "bye" is missing in de.',
      expect.stringContaining('nl.yaml:0 the framework has no words of its own in nl.'),
      'de.yaml:2 the message "bey" is missing in en. Did you mean "bye"?',
      `de.yaml:6 the message "neuron.forms.sumbit" is none of the framework's. Did you mean "neuron.forms.submit"?`,
      'de.yaml:1 the message "hello" lacks the argument {name}, which it has in en.',
      expect.stringContaining('en.yaml:3 the tags in the message "bold" will be shown as text.'),
    ]);
  });
});
