import { messageOf, NeuronError } from '../../support/errors/neuron-error.ts';

const DELIMITED = /^([/#~])(.*)\1([gimsxuADSUXJ]*)$/s;
const ESCAPE = /\\(?:x\{([\da-f]+)\}|(p)([a-z])|(.))/gis;
const START = '(?<![\\s\\S])';
const END = '(?![\\s\\S])';
const ANCHORS: Record<string, string> = { A: START, z: END, Z: END };

/** Takes a RegExp, PHP's `/…/i`, or a bare expression. What JavaScript would misread is refused. */
export function toRegExp(pattern: RegExp | string): RegExp {
  // These two flags make a RegExp remember where it last matched.
  if (pattern instanceof RegExp) return new RegExp(pattern, pattern.flags.replace(/[gy]/g, ''));
  const [, , body = pattern, modifiers = ''] = DELIMITED.exec(pattern) ?? [];
  const unsupported = /[xAUXJ]/.exec(modifiers)?.[0] ?? /\[:\^?[a-z]+:\]/.exec(body)?.[0];
  if (unsupported) throw invalid(pattern, `JavaScript has no "${unsupported}"`);
  let unicode = modifiers.includes('u');
  const source = body.replace(ESCAPE, (whole, hex, p, category, character = '') => {
    if (hex || p || /p/i.test(character)) unicode = true;
    if (hex) return `\\u{${hex}}`;
    if (p) return `\\${p}{${category}}`;
    if (/[hHRKQEGX]/.test(character)) throw invalid(pattern, `JavaScript has no "${whole}"`);
    // PCRE lets any punctuation be escaped; the u flag does not.
    if (/[ !"#%&',:;<=>@_`~-]/.test(character)) return `\\x${character.charCodeAt(0).toString(16)}`;
    return ANCHORS[character] ?? whole;
  });
  try {
    return new RegExp(source, modifiers.replace(/[^ims]/g, '') + (unicode ? 'u' : ''));
  } catch (error) {
    throw invalid(pattern, messageOf(error).split(': ').at(-1)?.toLowerCase() ?? '');
  }
}

function invalid(pattern: string, reason: string): NeuronError {
  return new NeuronError('E_INVALID_DTO', `the pattern ${pattern} cannot be used: ${reason}.`);
}
