import { describe, expect, it } from 'vitest';
import { closeAndReadLog } from '../../helpers/boot-app.ts';
import { visitor } from '../../helpers/visitor.ts';
import { formApp } from './form-page.ts';

const page = async (...args: Parameters<typeof formApp>) =>
  visitor(await formApp(...args)).text('/form');

describe('the form helper', () => {
  it('gives each field the control and the rules of its type', async () => {
    const cases = {
      'string().length({ min: 2, max: 9 })': 'type="text" required minlength="2" maxlength="9"',
      'string().optional()': 'type="text"',
      "string().default('a')": 'type="text" value="a"',
      "string().pattern(/^[a-z]+$/, 'Letters.')":
        'type="text" required pattern="^[a-z]+$" title="Letters."',
      'string().pattern(/a|b/)': 'type="text" required pattern=".*(?:a|b).*"',
      'string().pattern(/^a$/i)': 'type="text" required',
      'string().lowercase().pattern(/^a$/)': 'type="text" required',
      "string().sensitive().default('a')": 'type="password"',
      "string().widget('color')": 'type="color" required',
      'string().length({ max: 5000 })': 'required maxlength="5000" rows="6"',
      'email()': 'type="email" required',
      'url()': 'type="url" required',
      'phoneNumber()': 'type="tel" required',
      'integer().range({ min: 0, max: 5 })': 'type="number" required min="0" max="5" step="1"',
      'float()': 'type="number" required step="any"',
      'float().precision(3)': 'type="number" required step="0.001"',
      'currency()': 'type="number" required step="0.01"',
      "date({ format: 'd/m/Y' }).range({ min: '31/01/2020' })":
        'type="date" required min="2020-01-31"',
      "dateTime().range({ max: '2030-01-01T00:00:00Z' })":
        'type="datetime-local" required max="2030-01-01T00:00"',
      "time().default('09:30:15')": 'type="time" step="1" value="09:30:15"',
      'boolean().default(true)': 'type="checkbox" value="1" checked',
      "file({ types: ['image/*'] })": 'type="file" required accept="image/*"',
      'array(field.file())': 'type="file" required multiple',
    };
    const fields = Object.keys(cases).map((source, index) => `f${index}: field.${source}`);
    const controls = [...(await page(fields.join())).matchAll(/<(?:input|textarea) (.*?)>/g)];
    const written = controls.map(([, all]) => all.replace(/id="\S+" name="\S+" ?/, '').trim());
    expect(written).toEqual(Object.values(cases));
  });

  it('writes the method, the encoding and the token that the route needs', async () => {
    expect(await page('a: field.string()')).toMatch(/^<form method="post" action="\/save">\n<div/);
    const options = { route: 'method: [PUT, PATCH], filter: csrf' };
    expect(await page('a: field.object({ b: field.file() })', undefined, options)).toMatch(
      /^<form [^>]* enctype="multipart\/form-data"><input type="hidden" name="_method" value="PUT"><input type="hidden" name="csrf_token" value="[\w-]{64}">/,
    );
  });

  it('leaves out what input cannot set, and stops at a DTO inside itself', async () => {
    const fields = `name: field.string().from('user.name'), id: field.integer().ignore(),
      extra: field.object().optional(), parent: field.dto(() => Input).optional()`;
    expect((await page(fields)).match(/ name="\S+"/g)).toEqual([' name="user[name]"']);
  });

  it('takes choices, order and attributes from the template, as text', async () => {
    const template = `<%= it.form('save', {
      only: ['b', 'a'], submit: '<Go>', values: { a: 2 }, attributes: { id: 'x' },
      fields: { a: { label: '<A>', hint: '<h>', options: [[1, '<One>'], [2, 'Two']] }, b: { attributes: { required: false, title: '"' } } },
    }) %>`;
    const body = await page('a: field.integer(), b: field.string(), c: field.string()', template);
    expect(body.split('\n').slice(1, 4)).toEqual([
      '<div class="field field-text"><label for="x-b">B</label><input type="text" id="x-b" name="b" title="&quot;"></div>',
      '<div class="field field-select"><label for="x-a">&lt;A&gt;</label><p class="field-hint" id="x-a-hint">&lt;h&gt;</p>' +
        '<select id="x-a" name="a" required aria-describedby="x-a-hint">' +
        '<option value="1">&lt;One&gt;</option><option value="2" selected>Two</option></select></div>',
      '<button type="submit">&lt;Go&gt;</button>',
    ]);
  });

  it('leaves out a field inside an object or a row', async () => {
    const fields = `home: field.object({ city: field.string(), zip: field.string() }),
      phones: field.array(field.object({ number: field.string(), note: field.string() }))`;
    const body = await page(
      fields,
      "<%= it.form('save', { except: ['home.zip', 'phones.note'] }) %>",
    );
    expect(body.match(/(?<= name=")[^"]+/g)).toEqual(['home[city]', 'phones[0][number]']);
    const byHand = "<%= it.form('save', { except: ['tags'] }).field('tags', { widget: 'list' }) %>";
    expect(await page('tags: field.array(field.string())', byHand)).toContain('name="tags[0]"');
  });

  it("keeps label and message tied to a control that has the template's own id", async () => {
    const template = `<%= it.form('save', { fields: {
      a: { attributes: { id: 'own', 'aria-describedby': 'tip' } },
      b: { attributes: { id: 'pick' } }, c: { attributes: { id: 'rows' } }, d: { attributes: { 'data-x': 1 } },
    } }) %>`;
    const fields = `a: field.string(), b: field.enum([1, 2]).widget('radio'),
      c: field.array(field.string()), d: field.string().widget('hidden').description('Unseen.')`;
    const { body } = await visitor(await formApp(fields, template)).post('/save', {
      'c[0]': 'x',
      b: 1,
    });
    expect(body).toMatch(/for="own".* id="own".*aria-describedby="own-error tip"/);
    expect(body).toContain('name="d" value="" data-x="1">');
    expect(body.match(/(?<= id=")[^"]+/g).join(' ')).toBe(
      'own own-error pick pick-0 pick-1 rows save-c-0 save-c-1 save-d',
    );
  });

  it('gives the widget of a list to its rows, and hides a list or an object whole', async () => {
    const fields = `ids: field.array(field.enum([1, 2, 3])).widget('hidden'),
      at: field.object({ x: field.integer() }).widget('hidden'), notes: field.array(field.string()).widget('textarea')`;
    const body = await page(
      fields,
      "<%= it.form('save', { values: { ids: [1, 2], at: { x: 5 } } }) %>",
    );
    const hidden = [...body.matchAll(/type="hidden" \S+ name="(\S+)" value="(.*?)"/g)];
    expect(hidden.map(([, name, value]) => `${name}=${value}`)).toEqual([
      'ids[0]=1',
      'ids[1]=2',
      'at[x]=5',
    ]);
    expect(body.match(/<legend>\w+|<textarea|<input(?! type="hidden")/g)).toEqual([
      '<legend>Notes',
      '<textarea',
    ]);
  });

  it('never writes a password back, wherever it stands', async () => {
    const fields = `missing: field.string(), pw: field.string().from('password'),
      codes: field.array(field.string()).sensitive(), keys: field.object({ api: field.string() }).sensitive()`;
    const sent = { password: 'hunter2', 'codes[0]': 'hunter2', 'keys[api]': 'hunter2' };
    const { body, statusCode } = await visitor(await formApp(fields)).post('/save', sent);
    expect(statusCode).toBe(422);
    expect(body.match(/type="password"/g)).toHaveLength(4);
    expect(body).not.toContain('hunter2');
  });

  it('keeps rows in which only 0 was typed, and drops those with only an unticked box', async () => {
    const fields = `missing: field.string(),
      rows: field.array(field.object({ count: field.integer(), done: field.boolean() }))`;
    const sent = Object.fromEntries(
      ['1', '0', '0', '', ''].flatMap((count, row) => [
        [`rows[${row}][count]`, count],
        [`rows[${row}][done]`, '0'],
      ]),
    );
    const { body } = await visitor(await formApp(fields)).post('/save', sent);
    const counts = [...body.matchAll(/type="number"[^>]*?(?:value="(\d)")?>/g)];
    expect(counts.map(([, value]) => value)).toEqual(['1', '0', '0', undefined]);
  });

  it('chooses Yes or No however the boolean is spelled', async () => {
    const template = `<%= it.form('save', { values: { a: 0, b: true }, fields: { b: { options: [[1, 'On'], [0, 'Off']] } } }) %>`;
    const app = await formApp(
      "a: field.boolean().widget('select'), b: field.boolean().widget('select'), c: field.string()",
      template,
    );
    const chosen = (body: string) => body.match(/(?<=selected>)\w+/g);
    expect(chosen(await visitor(app).text('/form'))).toEqual(['No', 'On']);
    expect(chosen((await visitor(app).post('/save', { a: '1', b: 'false' })).body)).toEqual([
      'Yes',
      'Off',
    ]);
  });

  it('begins with a model, but for its password and the relations that it leaves out', async () => {
    const user = `import { belongsToMany, column, model } from 'neuron-mvc';
      export class User extends model('users', { id: column.id(), name: column.string(), password: column.password() }) {
        static relations = { friends: belongsToMany(() => User) };
      }`;
    const body = await page(
      'name: field.string(), password: field.string(), friends: field.array(field.integer())',
      "<%= it.form('save', { values: it.values, except: ['friends'] }) %>",
      {
        files: { 'app/user.js': user },
        values: "new (await import('../user.js')).User({ name: 'Ada', password: 'hunter2' })",
      },
    );
    expect(body.match(/ value=".*?"/g)).toEqual([' value="Ada"']);
    expect(body).toContain('type="password"');
  });

  it('loses no message when it is written field by field', async () => {
    const template = `<% const form = it.form('save') %>
      <%= form.open() %><%= form.field('home.city') %><%= form.parts('a').errors[0] %>!<%= form.close() %>`;
    const fields = `a: field.string(), b: field.string(), c: field.string().widget('hidden'),
      home: field.object({ city: field.string() })`;
    const { body } = await visitor(await formApp(fields, template)).post('/save', { x: '' });
    expect(body).toMatch(
      /city-error">City is required\..*A is required\.!<div class="form-errors" role="alert"><p>B is required\.<\/p><p>C is required\.<\/p><\/div>\s*<\/form>/s,
    );
  });

  it("uses the application's markup", async () => {
    const files = {
      'views/helpers/form_field.eta': '[<%= it.label %>|<%= it.control %>|<%= it.errors %>]',
      'views/helpers/form_errors.eta': '(<%= it.errors.length %> loose)',
    };
    const app = await formApp('a: field.email()', undefined, { files });
    expect((await visitor(app).post('/save', { a: '<' })).body).toMatch(
      /\(0 loose\)\n\[A\|<input type="email".* value="&lt;".*>\|A must be an email address\.\]/,
    );
  });

  it('takes named fields for a guard that is no DTO', async () => {
    const schema = `export const Input = { '~standard': { version: 1, vendor: 'test',
      validate: () => ({ issues: [{ path: ['name'], message: 'No.' }] }) } };`;
    const template =
      "<% const form = it.form('save') %><%= form.open() %><%= form.field('name') %>";
    const app = await formApp('', template, { files: { 'app/dtos/input.js': schema } });
    const { body } = await visitor(app).post('/save', { name: 'Ada' });
    expect(body).toMatch(/value="Ada" aria-invalid="true".*>No\.</);
    expect(body.match(/No\./g)).toHaveLength(1);
  });

  it('keeps every ticked box, and sends files, for a guard that is no DTO', async () => {
    const schema = `export const Input = { '~standard': { version: 1, vendor: 'test',
      validate: () => ({ issues: [{ message: 'No.' }] }) } };`;
    const template = `<% const form = it.form('save', { fields: { photo: { widget: 'file' } } }) %>
      <%= form.open() %><%= form.field('tags', { widget: 'checkboxes', options: ['a', 'b', 'c'] }) %>`;
    const app = await formApp('', template, { files: { 'app/dtos/input.js': schema } });
    const { body } = await visitor(app).post('/save', [
      ['tags[]', 'a'],
      ['tags[]', 'c'],
    ]);
    expect(body).toMatch(/enctype="multipart\/form-data">.*role="alert"><p>No\./);
    expect(body.match(/\w(?=" checked)/g)).toEqual(['a', 'c']);
  });

  it.each([
    ["it.form('saev')", 'There is no route "saev" for a form. Did you mean "save"?'],
    ["it.form('save').field('titel')", 'there is no field "titel". Did you mean "title"?'],
    ["it.form('save', { except: ['titel'] })", 'there is no field "titel"'],
    ["it.form('save', { fields: { titel: {} } })", 'no field "titel". Did you mean "title"?'],
    ["it.form('save', { value: {} })", 'no option "value". Did you mean "values"?'],
    ["it.form('save', { fields: { title: { lable: 'A' } } })", 'Did you mean "label"?'],
    ["it.form('save').field('title', { class: 'a' })", 'no option "class". Use label, hint,'],
    ["it.form('save', { only: 'title' })", '"only" and "except" take lists of field names.'],
    ["it.form('save', { attributes: { 'a>': 1 } })", '"a>" cannot name an attribute'],
  ])('explains %s', async (expression, expected) => {
    const app = await formApp('title: field.string()', `<%= ${expression} %>`);
    expect((await app.inject('/form')).statusCode).toBe(500);
    const [{ err }] = (await closeAndReadLog(app)).filter((line) => line.err);
    expect(err.message).toContain(expected);
  });
});
