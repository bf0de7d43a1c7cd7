import { readdirSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { dto, field } from 'neuron-mvc';
import { describe, expect, it } from 'vitest';
import { FAILURE_CODES } from '../../../src/dto/validation/messages.ts';
import { shippedFile } from '../../../src/plugins/translations/messages/catalogue.ts';
import { BROWSER, closeAndReadLog, withController } from '../../helpers/boot-app.ts';
import { projectRoot } from '../../helpers/machine.ts';
import { bootIn, GERMAN } from './helpers.ts';

const FORM = { ...BROWSER, 'content-type': 'application/x-www-form-urlencoded' };

const TICKETS = withController(
  `page: { route: /tickets/new, controller: TestController@page }
create: { route: /tickets, method: POST, controller: TestController@create, request: ticket, form: page }
guarded: { route: /guarded, method: POST, controller: TestController@page, filters: [csrf] }
fail: { route: "/fail/{how}", controller: TestController@fail }`,
  `page() { return this.renderHtml(200, {}, 'page', null); }
  create() { throw new neuron.UniqueViolation('Ticket', ['subject']); }
  fail({ params }) {
    if (params.how === 'missing') throw new neuron.ModelNotFound('Ticket');
    throw params.how === 'own' ? new neuron.Conflict('Our own words.') : new Error('Broken');
  }`,
  {
    'config/requests/ticket.yaml': `request:
  properties:
    subject: { type: string, required: true, description: One line., length: { min: 3 } }
    priority: { type: string, enum: [low, high] }
    urgent: { type: boolean, widget: select }
    tags: { type: array, items: { type: integer } }
    code: { type: string, label: ticket.code, length: { max: 2 }, message: ticket.too_long }`,
    'views/test/page.eta': `<%= it.form('create') %><%= it.pagination({ page: 2, pages: 3 }) %>`,
  },
);

const TRANSLATED = {
  ...TICKETS,
  'config/locales/en.yaml': 'ticket: { code: Code, too_long: "{label}: only {max}" }',
  'config/locales/de.yaml': `ticket: { code: Kürzel, too_long: "{label}: nur {max}" }
neuron:
  labels: { subject: Betreff, tags: Marken }
  hints: { subject: Eine <Zeile>. }
  choices: { priority: { low: Niedrig } }
  forms: { submit: Los }
  errors: { not_found: "{nothing} fehlt" }`,
};

describe("the framework's words", () => {
  it('are German, French and Spanish with no file at all, and keep their codes', async () => {
    const { post } = await bootIn('en, de, fr, es, nl', TICKETS);
    const problem = async (locale: string) =>
      (await post(`/${locale}/tickets`, { subject: 'x' })).json();
    const english = await problem('en');
    expect(await problem('de')).toEqual({
      ...english,
      title: english.status === 422 ? 'Eingabe nicht verarbeitbar' : 'Ungültige Anfrage',
      detail: 'Die Anfrage ist ungültig.',
      errors: { subject: ['Subject muss mindestens 3 Zeichen lang sein.'] },
    });
    expect((await problem('fr')).errors.subject).toEqual([
      'Subject doit contenir au moins 3 caractères.',
    ]);
    expect((await problem('es')).errors.subject).toEqual([
      'Subject debe tener al menos 3 caracteres.',
    ]);
    expect(await problem('nl')).toEqual(english);
  });

  it('fill a form: labels, hints, choices, messages, conflicts and pagination', async () => {
    const { post } = await bootIn('en, de', TRANSLATED);
    const { body } = await post('/de/tickets', 'subject=&tags[]=x&code=abc', FORM);
    for (const text of [
      'action="/de/tickets"',
      '>Betreff</label>',
      '>Eine &lt;Zeile&gt;.<',
      'Betreff ist erforderlich.',
      'value="low">Niedrig<',
      'value="high">High<',
      '>Ja<',
      '>Nein<',
      '>Marken 1<',
      'Jeder Eintrag von Marken muss eine ganze Zahl sein.',
      '>Kürzel</label>',
      'Kürzel: nur 2',
      'Bitte korrigieren Sie die markierten Felder.',
      '>Los</button>',
      'aria-label="Seiten"',
      'href="/de/tickets/new" rel="prev">Zurück<',
      '>Weiter<',
    ]) {
      expect(body).toContain(text);
    }
    expect((await post('/de/tickets', 'subject=abc', FORM)).body).toContain(
      'Betreff ist bereits vergeben.',
    );
    expect((await post('/de/tickets', { subject: 'abc' })).json()).toMatchObject({
      code: 'E_UNIQUE_VIOLATION',
      detail: 'Ein solcher Eintrag ist bereits vorhanden (Betreff).',
    });
  });

  it('stay English for English readers where the default is another language', async () => {
    const { app, post } = await bootIn('de, en', TRANSLATED);
    expect((await post('/en/tickets', {})).json().errors).toEqual({
      subject: ['Subject is required.'],
    });
    expect((await post('/tickets', {})).json().errors).toEqual({
      subject: ['Betreff ist erforderlich.'],
    });
    const Note = dto({ subject: field.string() });
    expect(() => app.translations.withLocale('de', () => Note.from({}))).toThrow(
      'Betreff ist erforderlich.',
    );
    expect(() => Note.from({})).toThrow('Subject is required.');
  });

  it('tell of errors, with or without a route', async () => {
    const settings = { system: { environment: 'production' }, requests: { max_body_size: 2000 } };
    const { app, get, post } = await bootIn('en, de, fr', TRANSLATED, { settings });
    const page = await get('/nowhere', { ...BROWSER, ...GERMAN });
    expect(page.body).toMatch(/<html lang="de">.*<title>404 Nicht gefunden<\/title>/s);
    expect(page.body).not.toContain('Not Found');
    expect(page.headers).toMatchObject({
      'content-language': 'de',
      vary: 'Accept, Accept-Language, Cookie',
    });
    expect((await get('/de/fail/hard', BROWSER)).body).toMatch(/Interner Serverfehler.*Anfrage /s);
    const json = { 'content-type': 'application/json' };
    const answers = await Promise.all([
      get('/de/tickets'),
      post('/de/guarded', {}),
      post('/de/tickets', '{', json),
      post('/de/tickets', { subject: 'x'.repeat(3000) }),
      get('/fr/fail/missing'),
      get('/de/fail/own'),
      get('/de/fail/missing'),
    ]);
    expect(answers.map((answer) => answer.json().detail)).toEqual([
      'Dieser Pfad nimmt POST, OPTIONS an, aber nicht GET.',
      'Das CSRF-Token fehlt oder ist abgelaufen. Laden Sie die Seite neu.',
      'Der Inhalt ist kein gültiges JSON.',
      'Der Inhalt ist größer als 2.000 Byte.',
      'L’élément est introuvable.',
      'Our own words.',
      'Ticket not found.',
    ]);
    expect(JSON.stringify(await closeAndReadLog(app))).toContain('It needs a value for {nothing}.');
  });

  it('are shipped for every key that the source asks for, with the same arguments in each language', () => {
    const source = readdirSync(join(projectRoot, 'src'), { recursive: true, encoding: 'utf8' })
      .filter((file) => /\.(?:ts|tpl)$/.test(file))
      .map((file) => readFileSync(join(projectRoot, 'src', file), 'utf8'))
      .join('\n');
    const found = (pattern: RegExp, start = '') =>
      [...source.matchAll(pattern)].map(([, key]) => start + key);
    const asked = [
      ...FAILURE_CODES.map((code) => `validation.${code}`),
      ...found(/'((?:validation|errors|forms|pagination)\.\w+)'/g),
      ...found(/\b(?:malformed|unsupported)\(\s*'(\w+)'/g, 'errors.'),
      ...found(/'((?:auth|common)\.\w+)', '/g, 'generated.'),
    ];
    expect(asked.length).toBeGreaterThan(100);
    const [german, ...others] = ['de', 'fr', 'es'].map((language) =>
      Object.fromEntries(
        [...(shippedFile(language)?.messages ?? [])].map(([key, message]) => [
          key,
          [...message.arguments.keys()].sort(),
        ]),
      ),
    );
    expect(asked.filter((key) => !german?.[`neuron.${key}`])).toEqual([]);
    expect(others).toEqual([german, german]);
  });
});
