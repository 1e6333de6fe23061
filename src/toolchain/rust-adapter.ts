// Writes, for each function of a Rust port, an `extern "C" fn` that has the C's signature and calls it.
import { checkedResult, givenOperands, isText } from '../core/signature';
import type { Parameter, Signature } from '../core/signature';
import { TYPES } from '../core/value-types';
import { rustPath } from './rust-functions';
import type { RustFunction } from './rust-functions';

const [INTEGER, FLOAT] = [/^([iu](8|16|32|64|128|size)|bool)$/, /^f(32|64)$/];
const POINTER = /^(&(?:mut )?|\*const |\*mut )(?:\[(\w+)(?:; (\d+))?\]|([\w:]+))$/;

/** A `Result` or an `Option`, and the type inside it. */
const FALLIBLE = /^(?:\w+::)*(Result|Option)<(\w+)[,>]/;

export const adapterName = (id: number): string => `mathtable_rust_${id}`;

/** The expression that makes a Rust type of a C operand; undefined if there is none. */
function conversion(signature: Signature, parameter: Parameter, type: string): string | undefined {
  const nameOf = (name: string): string =>
    `a${signature.operands.findIndex((each) => each.name === name)}`;
  const value = nameOf(parameter.name);
  const { kind, inRust, bits } = TYPES[parameter.type];
  const { array } = parameter;
  if (!array && kind === 'float') return FLOAT.test(type) ? `${value} as ${type}` : undefined;
  // Rust code takes a C `char` as a byte.
  if (!array && inRust === 'i8' && type === 'u8') return `${value} as u8`;
  if (!array) return INTEGER.test(type) ? `operand::<${type}>(${value} as i128)` : undefined;

  const [, sigil = '', inSlice, count, single = ''] = POINTER.exec(type) ?? [];
  const element = inSlice ?? single.replace(/.*:/, '');
  const text = `core::ffi::CStr::from_ptr(${value} as _)`;
  if (isText(parameter) && sigil === '&' && element === 'str')
    return `core::str::from_utf8_unchecked(${text}.to_bytes())`;
  if (isText(parameter) && sigil === '&' && element === 'CStr') return text;
  const isAlike =
    bits === 8 ? /^([iu]8|c_void)$/.test(element) : element.replace('size', '64') === inRust;
  if (element !== inRust && !isAlike) return undefined;
  if (sigil.startsWith('*')) return `${value} as _`;
  if (!inSlice || count)
    return array.length === Number(count ?? 1) ? `&mut *(${value} as *mut _)` : undefined;
  const { length = `${text}.to_bytes().len()` } = array;
  const size = typeof array.length === 'string' ? nameOf(array.length) : length;
  return `core::slice::from_raw_parts_mut(${value} as *mut ${element}, ${size} as usize)`;
}

/** A function that declares every one of the C's operands is given the lengths too. */
function argumentsFor({ operands }: RustFunction, signature: Signature): string[] | undefined {
  const passed =
    operands.length === signature.operands.length ? signature.operands : givenOperands(signature);
  const all = passed.flatMap(
    (parameter, k) => conversion(signature, parameter, operands[k] ?? '') ?? [],
  );
  return all.length === passed.length && all.length === operands.length ? all : undefined;
}

/** Only a port that `mayRefuse` can return a `Result` or an `Option`. */
export function rustShapeProblem(
  target: RustFunction,
  signature: Signature,
  mayRefuse: boolean,
): string | undefined {
  const { result } = signature;
  const [, fallible, given = target.result] = FALLIBLE.exec(target.result) ?? [];
  const type = `has the type fn(${target.operands.join(', ')})${target.result && ` -> ${target.result}`}`;
  const isResult =
    result === 'void' || (TYPES[result].kind === 'float' ? FLOAT : INTEGER).test(given);
  if (!isResult || !argumentsFor(target, signature)) return type;
  return fallible && result !== 'void' && !mayRefuse ? `${type}, which needs --ok` : undefined;
}

/** Text to put after native/toolchain/adapter.rs. `bounds` are the least and the greatest integer that it may return. */
export function rustAdapter(
  id: number,
  signature: Signature,
  target: RustFunction,
  bounds: readonly [string, string],
): string {
  const operands = signature.operands.map(
    ({ type, array }, k) => `a${k}: ${array ? '*mut u8' : TYPES[type].inRust}`,
  );
  const call = `outliving_panics(|| ${rustPath(target.name)}(${argumentsFor(target, signature)?.join(', ') ?? ''}))`;
  const head = `#[no_mangle]\npub unsafe extern "C" fn ${adapterName(id)}(${operands.join(', ')})`;
  const result = checkedResult(signature);
  if (result === 'void') return `${head} { ${call}; }`;
  const { kind, inRust } = TYPES[result];
  const unwrapped = {
    Result: `accepted(${call}.ok(), "Err")`,
    Option: `accepted(${call}, "None")`,
  };
  const fallible = FALLIBLE.exec(target.result)?.[1] as keyof typeof unwrapped | undefined;
  const given = fallible ? unwrapped[fallible] : call;
  const value = kind === 'float' ? given : `result(${given}, ${bounds.join(', ')})`;
  return `${head} -> ${inRust} { ${value} ${result === 'bool' ? '!= 0' : `as ${inRust}`} }`;
}
