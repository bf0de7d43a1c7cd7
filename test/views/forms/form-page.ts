import { bootApp } from '../../helpers/boot-app.ts';

/** An application that shows `template` at /form, and echoes what /save accepts. */
export function formApp(fields: string, template = "<%= it.form('save') %>", options = {}) {
  const { files = {}, settings = {}, route = 'method: POST', values = '{}' } = options as never;
  return bootApp(
    {
      'config/routes.yaml': `routes:
        show: { route: /form, controller: TestController@show }
        save: { route: /save, controller: TestController@save, request: Input, form: show, ${route} }`,
      'app/dtos/input.js': `import { dto, field } from 'neuron-mvc';
        export class Input extends dto({ ${fields} }) {}`,
      'app/controllers/test-controller.js': `import { Base } from 'neuron-mvc';
        export class TestController extends Base {
          async show() { return this.renderHtml(200, { values: ${values} }, 'show', null); }
          save({ dto }) { return JSON.stringify({ ...dto }); }
        }`,
      'views/test/show.eta': template,
      ...(files as object),
    },
    { settings },
  );
}
