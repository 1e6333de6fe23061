// Finds the part of a source, in any language, that belongs to one function: its definition, and
// those of the names that it uses. This is a guess, and a wrong one only changes which cases there are.

const WORD = /[A-Za-z_$][\w$]*/g;

/** A name that is given a value, or is followed by parameters and a body. */
const DEFINED =
  /([\w$]+)\s*(?::[^=;(){}\n]{1,40})?(?:\[\w*\])*\s*=(?!=)|(?:def|fn|function|class|enum) +([\w$]+)|([\w$]+) *\([^(){};]{0,200}\)[^;(){}]{0,40}\{/g;

/** A word that more parts seem to define is a keyword, a type or a local name. */
const MOST_DEFINITIONS = 8;

/** Each part starts on a line that is not indented, and is outside all brackets. */
function partsOf(text: string): string[] {
  const parts: string[][] = [[]];
  let depth = 0;
  for (const line of text.split('\n')) {
    if (depth <= 0 && /^\w/.test(line)) parts.push([]);
    parts.at(-1)?.push(line);
    for (const bracket of line.match(/[{}]/g) ?? [])
      depth = Math.max(0, depth + (bracket === '{' ? 1 : -1));
  }
  return parts.map((lines) => lines.join('\n'));
}

/** Returns a way to get the text of a function. It is undefined for a name that is not found. */
export function ownTexts(text: string): (name: string) => string | undefined {
  const definitions = new Map<string, Set<string>>();
  for (const part of partsOf(text)) {
    const head = /^[^(={[]{0,200}/.exec(part)?.[0].match(WORD) ?? [];
    const inner = Array.from(
      part.replace(/[\w$]{100,}/g, '').matchAll(DEFINED),
      ([, a, b, c]) => a ?? b ?? c ?? '',
    );
    for (const name of [...head, ...inner])
      definitions.set(name, (definitions.get(name) ?? new Set()).add(part));
  }
  return (name) => {
    const own = new Set(definitions.get(name));
    for (const part of own) {
      for (const word of new Set(part.match(WORD))) {
        const others = definitions.get(word);
        if (others && others.size <= MOST_DEFINITIONS) for (const other of others) own.add(other);
      }
    }
    return own.size > 0 ? [...own].join('\n') : undefined;
  };
}
