import { generator } from 'neuron-mvc/plugin';

const template = (name: string): URL => new URL(`templates/${name}.tpl`, import.meta.url);

export const generateMail = generator({
  description: 'Write the template of a mail, its layout and its test',
  arguments: '<name>',
  options: { text: { type: 'boolean', description: 'Also write a template for the text part' } },
  examples: ['neuron mail:generate Welcome', 'neuron mail:generate Orders/Shipped --text'],
  run({ args: [typed = ''], options, files }) {
    const { title, path, viewFolder: view } = files.name(typed, 'a mail');
    const key = `mails.${view.replaceAll('/', '.')}`;
    const render = (name: string): string => files.render(template(name), { title, view, key });
    files.ensure(files.view('layouts', 'mail.eta'), render('layout.eta'));
    files.create(files.view('mail', `${view}.eta`), render('mail.eta'));
    if (options.text) files.create(files.view('mail', `${view}.text.eta`), render('mail.text.eta'));
    files.create(files.test('mail', `${path}.test.ts`), render('mail.test.ts'));
    files.note(`Send it with app.mail.send({ to, subject, view: '${view}', data: { name } }).`);
  },
});
