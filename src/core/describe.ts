import { kindOf } from './typed-arrays';

const LONGEST_STRING = 40;

/** The text in quotes, short and on one line. */
export function quoted(text: string): string {
  return JSON.stringify(text.length > LONGEST_STRING ? `${text.slice(0, LONGEST_STRING)}…` : text);
}

export function withArticle(kind: string): string {
  return `${/^[aiIo]/.test(kind) ? 'an' : 'a'} ${kind}`;
}

/** Says what a value is, for an error message, without calling its `toString`. */
export function describe(value: unknown): string {
  switch (typeof value) {
    case 'string':
      return `the string ${quoted(value)}`;
    case 'bigint':
      return `the bigint ${value}n`;
    case 'function':
    case 'symbol':
      return `a ${typeof value}`;
    case 'object': {
      if (value === null) return 'null';
      return withArticle(Array.isArray(value) ? 'array' : (kindOf(value) ?? 'object'));
    }
    default:
      return Object.is(value, -0) ? '-0' : String(value);
  }
}

/** The one shape of every message about a bad argument. */
export function mustBe(name: string, expected: string, value: unknown): string {
  return `${name} must be ${expected}, but got ${describe(value)}`;
}
