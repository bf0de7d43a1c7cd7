import { type Application, dto, field, html, type Initializer } from 'neuron-mvc';
import { Publisher } from '../services/publisher.ts';

class BlogSettings extends dto({
  title: field.string(),
  tagline: field.string(),
  coversPath: field.string(),
}) {}

declare module 'neuron-mvc' {
  interface RegistryEntries {
    blog: BlogSettings;
    publisher: Publisher;
  }
}

/** Checks the `blog` settings, and sets up what controllers and templates share. */
export default class Blog implements Initializer {
  run(app: Application) {
    const blog = app.settings.validate('blog', BlogSettings);
    app.registry.set('blog', blog);
    app.registry.set('publisher', new Publisher(app.events));

    const timeZone = app.settings.get('system', 'timezone');
    const days = new Intl.DateTimeFormat('en', { dateStyle: 'medium', timeZone });
    const day = (date: Date) =>
      html`<time datetime="${date.toISOString()}">${days.format(date)}</time>`;
    app.views.share('blog', blog);
    app.views.share('day', day, { stable: true });
  }
}
