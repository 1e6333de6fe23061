// Which parameters a JavaScript function declares. Its `length` leaves out those with defaults.
import type { Export } from '../../functions/exports';

const TOKEN =
  /\/\*[^]*?\*\/|\/\/.*|"(?:\\.|[^"\\])*"|'(?:\\.|[^'\\])*'|`[^`]*`|=>|\.\.\.|[\w$]+|\S/g;

export function parametersOf(target: (...args: unknown[]) => unknown): Omit<Export, 'name'> {
  const text = Function.prototype.toString.call(target);
  const required = target.length;
  if (/^class\b(?!\s*\()/.test(text)) return { flaw: 'is a class' };
  if (text.includes('[native code]')) return { required, hasRest: true };
  const parameters: string[] = [];
  let [depth, isNext, last] = [0, true, ''];
  for (const [token] of text.matchAll(TOKEN)) {
    if (/^\/[*/]/.test(token)) continue;
    if (depth === 0 && token === '=>') return { parameters: [last], required };
    if (')]}'.includes(token) && --depth === 0 && token === ')') break;
    if (depth === 1 && isNext) parameters.push(token);
    if (depth === 1) isNext = token === ',';
    if ('([{'.includes(token)) depth++;
    last = token;
  }
  const hasRest = parameters.includes('...') || /\barguments\b/.test(text);
  return { parameters: parameters.filter((name) => name !== '...'), required, hasRest };
}
