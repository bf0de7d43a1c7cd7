/** A post was published, edited or deleted, or its comments changed. */
export class PostChanged {
  readonly postId: number;

  constructor(postId: number) {
    this.postId = postId;
  }
}
