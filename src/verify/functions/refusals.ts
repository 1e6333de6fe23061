// What `--ok` and `--written` say of a function's result.
import { mustBe } from '../../core/describe';
import { listed } from '../../core/listed';
import { givenOperands } from '../../core/signature';
import type { Signature } from '../../core/signature';
import type { Scalar } from '../../core/value-types';
import type { Settings } from '../options';
import type { Func } from './func';

const BOUND = String.raw`[+-]?(?:0x[\da-f]+|\d+(?:\.\d+)?(?:e[+-]?\d+)?)`;
const OK = new RegExp(String.raw`^(?:([^=]+)=)?((${BOUND})|(${BOUND})?\.\.(${BOUND})?)$`, 'i');

function boundOf(text: string | undefined, otherwise: number): Scalar {
  const [, sign, digits] = /^([+-]?)(\d+|0x.*)$/i.exec(text ?? '') ?? [];
  return digits ? (sign === '-' ? -1n : 1n) * BigInt(digits) : Number(text ?? otherwise);
}

function parseOk(flag: string): { name: string | undefined } & NonNullable<Func['ok']> {
  const [, name, text, only, low = only, high = only] = OK.exec(flag.replace(/\s/g, '')) ?? [];
  const [min, max] = [boundOf(low, -Infinity), boundOf(high, Infinity)];
  if (text !== undefined && min <= max) return { name, text, min, max };
  throw new RangeError(mustBe('ok', '[FUNC=]LOW..HIGH, as in 0.. or 1..255, or one number', flag));
}

export const hasIntegerResult = ({ result }: Signature): boolean => !/^(void|float)/.test(result);

/** The places of the arrays that one value of `--written` names in this function. */
function writtenBy(flag: string, signature: Signature): number[] {
  if (!hasIntegerResult(signature)) return [];
  return givenOperands(signature).flatMap(({ name, array }, k) =>
    array?.isConst === false && [name, `${signature.name}.${name}`].includes(flag) ? k : [],
  );
}

/** A flag must fit one of `all`, which has the functions that were not chosen too, so that a replay can keep it. */
export function refusalsOf(
  settings: Settings,
  all: readonly Signature[],
): (signature: Signature) => Pick<Func, 'ok' | 'written'> {
  const ranges = settings.ok.map(parseOk);
  const names = all.flatMap(({ name, result }) => (result === 'void' ? [] : name));
  for (const { name, text } of ranges) {
    if (name === undefined ? names.length === 0 : !names.includes(name))
      throw new RangeError(
        `--ok ${name ?? text} fits no function with a result. Those are: ${listed(names)}`,
      );
    if (ranges.some((other) => other.name === name && other.text !== text))
      throw new RangeError(
        `--ok is given twice for ${name ?? 'all functions'}, and takes one range`,
      );
  }
  const stray = settings.written.find((flag) =>
    all.every((each) => writtenBy(flag, each).length === 0),
  );
  if (stray)
    throw new RangeError(
      `--written ${stray} names no array that a function with an integer result writes to`,
    );
  return (signature) => {
    const ok =
      ranges.find(({ name }) => name === signature.name) ?? ranges.find(({ name }) => !name);
    const written = settings.written.flatMap((flag) => writtenBy(flag, signature));
    return { ok: signature.result === 'void' ? undefined : ok, written };
  };
}
