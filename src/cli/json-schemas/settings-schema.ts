import { type PluginSections, SECTIONS } from '../../config/sections/index.ts';
import { limitSection } from '../../config/sections/limit.ts';
import type { Section } from '../../config/setting.ts';
import type { JsonSchema } from '../../dto/json-schema.ts';
import { closed, mapValues } from './parts.ts';

/** Sections of other names are the application's own, and may hold anything. */
export function settingsSchema(ofPlugins: PluginSections = new Map()): JsonSchema {
  const otherLimit = `^(?!(${Object.keys(SECTIONS).join('|')})$).+_limit$`;
  return {
    type: ['object', 'null'],
    properties: mapValues<string, Section>(
      { ...SECTIONS, ...Object.fromEntries(ofPlugins) },
      sectionSchema,
    ),
    patternProperties: { [otherLimit]: sectionSchema(limitSection('other_limit')) },
  };
}

function sectionSchema(section: Section): JsonSchema {
  const keys = mapValues(section, ({ description, jsonSchema, default: fallback }) => ({
    description,
    default: fallback,
    // A key with no value takes its default.
    anyOf: [jsonSchema, { type: 'null' }],
  }));
  return { ...closed(keys), type: ['object', 'null'] };
}
