import { dto, field } from 'neuron-mvc';

const COVER_TYPES = ['image/jpeg', 'image/png', 'image/gif', 'image/webp'];
const MAX_TAGS = 5;
const MAX_TAG_LENGTH = 30;

class PostText extends dto({
  title: field.string().trim().length({ min: 3, max: 120 }),
  summary: field
    .string()
    .trim()
    .length({ max: 200 })
    .optional()
    .description('Optional: a sentence for lists and the feed.'),
  body: field.string().length({ max: 100_000 }).description('Written in Markdown.'),
}) {}

const tagName = field
  .string()
  .trim()
  .lowercase()
  .length({ max: MAX_TAG_LENGTH })
  // The form lists a post's tags on one line, and would split this one.
  .check((name) => !name.includes(','), 'A tag has no comma.');

/** A post as a program sends it. */
export class PostDraft extends PostText.extend({
  tags: field.array(tagName).length({ max: MAX_TAGS }).default([]),
}) {}

/** A post as a browser sends it. The form is drawn from these fields. */
export class PostForm extends PostText.extend({
  tags: field
    .string()
    .lowercase()
    .length({ max: 255 })
    .check((line) => tagsIn(line).length <= MAX_TAGS, `Choose at most ${MAX_TAGS} tags.`)
    .check(
      (line) => tagsIn(line).every((tag) => [...tag].length <= MAX_TAG_LENGTH),
      `A tag has at most ${MAX_TAG_LENGTH} characters.`,
    )
    .cast(tagsIn)
    .optional()
    .description(`Optional: up to ${MAX_TAGS}, with commas between them.`),
  cover: field
    .file({ maxSize: '5mb', types: COVER_TYPES })
    .optional()
    .description('Optional: a JPEG, PNG, GIF or WebP image of up to 5 MB.'),
  removeCover: field.boolean().default(false).label('Remove the present cover'),
}) {}

function tagsIn(line: string): string[] {
  return line
    .split(',')
    .map((tag) => tag.trim())
    .filter(Boolean);
}
