// Which function of the port stands for each plain function of the C.
import { INT_TYPES } from '../../core/int-types';
import { functionNamed, withReasons } from '../../toolchain/plain-code';
import type { PlainCode, PlainFunction } from '../../toolchain/plain-code';
import type { VerifyNotCompared } from '../types';
import { operandOf } from './func';
import type { Func } from './func';

export interface Match {
  readonly func: Func;
  readonly original: PlainFunction;
  /** The port's name for it, split at its dots or `::`. */
  readonly path: readonly string[];
}

const loosely = (name: string): string => name.replace(/.*::|_/g, '').toLowerCase();

/** A name that differs in case or underscores counts only if it can mean nothing else on either side. */
function portName(
  name: string,
  originals: readonly string[],
  names: readonly string[],
): string | undefined {
  if (names.includes(name)) return name;
  const alike = (all: readonly string[]): string[] =>
    all.filter((each) => loosely(each) === loosely(name));
  const offered = alike(names).filter((each) => !originals.includes(each));
  const wanting = alike(originals).filter((each) => !names.includes(each));
  return offered.length === 1 && wanting.length === 1 ? offered[0] : undefined;
}

function listed(names: readonly string[]): string {
  const MOST = 40;
  const more = names.length > MOST ? ` and ${names.length - MOST} more` : '';
  return names.slice(0, MOST).join(', ') + more || 'none';
}

/**
 * `names` are the port's functions, and `asked` the values of `--func`.
 *
 * @throws if nothing matches, or something that was asked for does not.
 */
export function matchFunctions(
  code: PlainCode,
  names: readonly string[],
  asked: readonly string[],
): { matches: Match[]; notCompared: VerifyNotCompared[] } {
  const originals = [...code.functions.map(({ name }) => name), ...code.others.keys()];
  const alsoInPort = [...code.others].filter(([name]) => portName(name, originals, names));
  const unmatched = (problem: string, name = code.functions[0]?.name): Error =>
    new Error(
      [
        `${problem}.`,
        `  The C has:    ${listed(code.functions.map((each) => each.name))}`,
        `  The port has: ${listed(names)}`,
        ...(code.others.size > 0 && (alsoInPort.length > 0 || !name)
          ? [`  Not taken:    ${withReasons(name ? alsoInPort : code.others)}`]
          : []),
        ...(name
          ? [`Name the port's function, as in --func ${name}=${names[0] ?? 'its.name'}`]
          : []),
      ].join('\n'),
    );

  const paths = new Map<PlainFunction, string | undefined>();
  for (const text of asked) {
    const [name = '', given] = text.split('=').map((part) => part.trim());
    const func = functionNamed(code, name);
    if (given !== undefined && !/^[\w$]+((\.|::)[\w$]+)*$/.test(given)) {
      throw new RangeError(
        `--func ${text}: expected a name after the =, with dots or :: if need be`,
      );
    }
    const path = given ?? portName(func.name, originals, names);
    if (path === undefined) throw unmatched(`the port has no function named ${name}`, name);
    if ((paths.get(func) ?? path) !== path) throw new RangeError(`--func gives ${name} two names`);
    paths.set(func, path);
  }
  for (const func of asked.length > 0 ? [] : code.functions)
    paths.set(func, portName(func.name, originals, names));

  const matches = code.functions.flatMap((original, id): Match[] => {
    const operands = original.operands.map(({ name, type }) => operandOf(name, INT_TYPES[type]));
    const func = { id, name: original.name, operands, result: INT_TYPES[original.result] };
    const path = paths.get(original)?.split(/\.|::/);
    return path ? [{ func, original, path }] : [];
  });
  if (matches.length === 0)
    throw unmatched('the C has no math_call, and none of its functions has a match in the port');
  const reason = asked.length > 0 ? 'left out by --func' : 'not in the port';
  const notCompared = [
    ...code.functions.filter((func) => !paths.get(func)).map(({ name }) => ({ name, reason })),
    ...alsoInPort.map(([name, why]) => ({ name, reason: why })),
  ];
  return { matches, notCompared };
}
