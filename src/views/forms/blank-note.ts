import { acceptsNull, type FieldDescription } from '../../dto/description.ts';
import { BLANKS, type Blank, blankIn } from '../../dto/validation/blanks.ts';
import type { SafeHtml } from '../../support/text/html.ts';
import { hiddenInput } from './markup.ts';
import { inputName, type Slot } from './slot.ts';

/** Tells the guard what a control stands for if it comes back blank, where it would guess wrong. */
export function blankNote(slot: Slot, widget: string): SafeHtml | '' {
  const { owner, path, typed, isQuery } = slot;
  if (!owner?.value || isQuery || widget === 'file') return '';
  const name = path.at(-1) ?? '';
  const blank = typed ? blankIn(owner.value, name) : storedBlank(slot, widget);
  return blank ? hiddenInput(inputName({ keys: [...owner.keys, BLANKS, name] }), blank) : '';
}

function storedBlank(slot: Slot, widget: string): Blank | undefined {
  const { field } = slot;
  if (field.type === 'array') return slot.value === null && acceptsNull(field) ? 'null' : undefined;
  if (field.required) return undefined;
  // What is stored is never shown, so a blank must not clear it.
  if (widget === 'password') return acceptsNull(field) ? 'absent' : undefined;
  if (field.filled || slot.value !== '') return undefined;
  return takesAnyText(field) ? 'text' : 'absent';
}

function takesAnyText(field: FieldDescription): boolean {
  const { type, length, patterns, checks, notIn, references, cast } = field;
  const rules = [
    length?.min,
    patterns?.length,
    checks?.length,
    field.enum,
    notIn,
    references,
    cast,
  ];
  return type === 'string' && !rules.some(Boolean);
}
