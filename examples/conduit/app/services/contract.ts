/** The points on which the two versions of RealWorld's contract contradict each other. */
export interface Contract {
  readonly newCommentStatus: number;
  readonly takenStatus: number;
  /** Stands for a bio or an image that is not set. */
  readonly unset: string | null;
}

export const CONTRACT_1: Contract = { newCommentStatus: 200, takenStatus: 422, unset: '' };
export const CONTRACT_2: Contract = { newCommentStatus: 201, takenStatus: 409, unset: null };
