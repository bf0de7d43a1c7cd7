import { Base, type Request } from 'neuron-mvc';

export class CoverController extends Base {
  show(request: Request<'cover'>) {
    const { folder } = this.app.registry.require('covers');
    const image = this.sendFile(folder, request.params.name);
    // A new cover gets a new name, so a browser need never ask for this one again.
    return image.header('Cache-Control', 'public, max-age=31536000, immutable');
  }
}
