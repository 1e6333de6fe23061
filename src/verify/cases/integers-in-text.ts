// Finds the integers in source text of any language, in the order in which they stand.

const NUMBER = String.raw`(?<![\w.])(?:0x[\da-f_']+|0b[01_']+|0o[0-7_]+|\d[\d_']*(?:\.\d+)?(?:e\+?\d\d?)?)(?:[iuf]\d+|[ul]+|n)?|(?<=\.\.)\d[\d_]*`;
const OPERATOR = String.raw`\*\*|<<|[-+*|^]`;
const EXPRESSION = new RegExp(
  `(?:${NUMBER})(?:[ \\t()]*(?:${OPERATOR})[ \\t(]*(?:${NUMBER}))*`,
  'gi',
);
const TOKEN = new RegExp(`${NUMBER}|${OPERATOR}`, 'gi');

const OPERATIONS: Partial<Record<string, (a: number, b: number) => number>> = {
  '**': (a, b) => Number(BigInt(a) ** BigInt(Math.min(Math.abs(b), 64))),
  '<<': (a, b) => Number(BigInt(a) << BigInt(Math.min(b, 64))),
  '*': (a, b) => a * b,
  '+': (a, b) => a + b,
  '-': (a, b) => a - b,
  '|': (a, b) => a | b,
  '^': (a, b) => a ^ b,
};

function valueOf(token: string): number {
  const suffix = /^0x/i.test(token) ? /([iu]\d+|[ul]+|n)$/i : /([iuf]\d+|[ul]+|n)$/i;
  return Math.trunc(Number(token.replace(/[_']/g, '').replace(suffix, '')));
}

/** Constants such as `7 * 24 * 3600` are also worked out, from left to right. */
export function integersIn(text: string): number[] {
  const values: number[] = [];
  for (const { 0: expression, index } of text.matchAll(EXPRESSION)) {
    const [first = '', ...rest] = expression.match(TOKEN) ?? [];
    let total = valueOf(first);
    const found = [total];
    for (let i = 0; i + 1 < rest.length; i += 2) {
      const value = valueOf(rest[i + 1] as string);
      const isExact = Number.isSafeInteger(total) && Number.isSafeInteger(value);
      total = (isExact ? OPERATIONS[rest[i] as string]?.(total, value) : undefined) ?? value;
      found.push(value, total);
    }
    const sign = text[index - 1] === '-' ? -1 : 1;
    for (const value of found) if (Number.isSafeInteger(value)) values.push(sign * value + 0);
  }
  return values;
}
