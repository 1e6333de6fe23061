// Old C passes a table to a helper whose parameter lacks `const`. That changes nothing if the helper
// only reads it. This knows the few forms that surely only read, and doubts all others.
import type { Definition } from './definitions';
import type { CompiledUnit } from './program';
import { ASSIGNMENT, isWord } from './tokens';
import type { Token } from './tokens';

/** `*p`, `*p++` or `p[i]`, neither changed nor with its address taken; or `p++;` alone. */
function isRead(tokens: readonly Token[], at: number): boolean {
  const textAt = (index: number): string => tokens[index]?.text ?? '';
  const isStepped = /^(\+\+|--)$/.test(textAt(at + 1));
  if (isStepped && textAt(at - 1) === ';' && /^[;)]$/.test(textAt(at + 2))) return true;
  const isIndexed = textAt(at + 1) === '[';
  if (!isIndexed && textAt(at - 1) !== '*') return false;
  let before = isIndexed ? at - 1 : at - 2;
  let after = isIndexed ? (tokens[at + 1]?.close ?? at) + 1 : at + (isStepped ? 2 : 1);
  while (textAt(before) === '(' && textAt(after) === ')') [before, after] = [before - 1, after + 1];
  const isBitwiseAnd = /^(\w+|\])$/.test(textAt(before - 1)) && textAt(before - 1) !== 'return';
  return (
    !ASSIGNMENT.test(textAt(after)) &&
    !/^(\+\+|--|".*)$/.test(textAt(before)) &&
    (textAt(before) !== '&' || isBitwiseAnd)
  );
}

function onlyReads(unit: CompiledUnit, helper: Definition, k: number): boolean {
  const [{ tokens }, answer, name] = [unit, unit.answers.get(helper), helper.operands[k]?.name];
  const type = typeof answer === 'object' ? answer.types[k + 1] : undefined;
  if (typeof type !== 'object' || !type.pointer) return false;
  const [from, to] = helper.span;
  const body = tokens.findIndex(({ close }, at) => at > from && close === to);
  return (
    body >= 0 &&
    tokens.slice(body, to).every(({ text }, i) => text !== name || isRead(tokens, body + i))
  );
}

/** Whether the word at this index is a whole argument to a C function that only reads it. */
export function isReadOnlyArgument(unit: CompiledUnit, at: number): boolean {
  const { tokens, definitions, isCpp } = unit;
  const textAt = (index: number): string => tokens[index]?.text ?? '';
  if (isCpp || !/^[(,]$/.test(textAt(at - 1)) || !/^[),]$/.test(textAt(at + 1))) return false;
  const open = tokens.findLastIndex(({ close = 0 }, index) => index < at && close > at);
  const callee = textAt(open - 1);
  if (textAt(open) !== '(' || !isWord(callee) || /^(\.|->)$/.test(textAt(open - 2))) return false;
  let k = 0;
  for (let index = open + 1; index < at; index = (tokens[index]?.close ?? index) + 1)
    if (textAt(index) === ',') k++;
  const helper = definitions.find(({ name }) => name === callee);
  if (helper) return onlyReads(unit, helper, k);
  return /^(memcmp|strn?cmp|strlen)$/.test(callee) || (/^mem(cpy|move)$/.test(callee) && k === 1);
}
