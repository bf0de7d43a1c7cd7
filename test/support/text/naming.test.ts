import { expect, it } from 'vitest';
import {
  camelCase,
  humanize,
  kebabCase,
  pascalCase,
  snakeCase,
} from '../../../src/support/text/naming.ts';

it.each(['XMLFeedItem', 'xml_feed_item', 'xml-feed-item', 'xmlFeedItem', ' XML feed.item'])(
  '%j can be written in each style',
  (name) => {
    const written = [snakeCase, kebabCase, camelCase, pascalCase, humanize].map((style) =>
      style(name),
    );
    expect(written).toEqual([
      'xml_feed_item',
      'xml-feed-item',
      'xmlFeedItem',
      'XmlFeedItem',
      'Xml feed item',
    ]);
  },
);

it('digits stay with their word, and letters of any script are kept', () => {
  expect(['oauth2Token', 'ÜberGröße', '名前', ''].map(snakeCase)).toEqual([
    'oauth2_token',
    'über_größe',
    '名前',
    '',
  ]);
});
