import { Application, boot, dispatch } from 'neuron-mvc';

class Conduit extends Application {
  override async onStart() {
    await this.migrate();
  }
}

await dispatch(await boot(new URL('config', import.meta.url), { application: Conduit }));
