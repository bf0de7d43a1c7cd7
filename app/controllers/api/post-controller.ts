import { Base, HttpResponseStatus, type Request } from 'neuron-mvc';
import { Post } from '../../models/post.ts';

const PAGE_SIZE = 20;

export class PostController extends Base {
  index(request: Request<'api_post_index'>) {
    return Post.listed(request.dto.tag).paginate(request.dto.page, PAGE_SIZE);
  }

  show(request: Request<'api_post_show'>) {
    return Post.read(request.params.id);
  }

  async create(request: Request<'api_post_create'>) {
    const { id } = await this.#publisher.publish(request.provided.user, request.dto);
    const created = this.renderJson(HttpResponseStatus.CREATED, await Post.read(id));
    return created.header('Location', this.apiPostShowPath({ id }));
  }

  async update(request: Request<'api_post_update'>) {
    const { id } = await this.#publisher.revise(request.provided.post, request.dto);
    return Post.read(id);
  }

  async destroy(request: Request<'api_post_destroy'>) {
    await this.#publisher.remove(request.provided.post);
  }

  get #publisher() {
    return this.app.registry.require('publisher');
  }
}
