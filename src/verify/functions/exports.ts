// What a port says that it has, and whether one of its functions has the shape of a C function.
import { givenOperands, isText, typeScriptType } from '../../core/signature';
import type { Parameter, Signature } from '../../core/signature';
import { TYPES } from '../../core/value-types';
import type { PlainFunction } from '../../toolchain/defined';
import type { Variable } from '../../toolchain/state';

export interface Export {
  /** With dots or `::` if it lies inside something else. */
  readonly name: string;
  /** The module that it comes from, if the port only imports it. */
  readonly from?: string | undefined;
  /** Why it can stand for no C function at all. */
  readonly flaw?: string | undefined;
  /** The names of its parameters, where they are known. */
  readonly parameters?: readonly string[] | undefined;
  /** How many of those have no default. */
  readonly required?: number | undefined;
  /** Whether it takes any number more. */
  readonly hasRest?: boolean | undefined;
  /** Its state, where its source shows that. */
  readonly variables?: readonly Variable[] | undefined;
}

export type Language = 'typescript' | 'python' | 'rust' | 'c';

/** What a port has said of itself. */
export interface PortExports {
  readonly language: Language;
  readonly functions: readonly Export[];
  /** How an export differs from this C function, as in `takes 3 operands`; undefined if it does not. */
  readonly shapeProblem: (exported: Export, original: PlainFunction) => string | undefined;
}

/** A port that declares every one of the C's operands is given the lengths too. */
function takesLengths(signature: Signature, { parameters = [], required = 0 }: Export): boolean {
  const { operands } = signature;
  const isNamedSo = ({ name, lengthOf }: Parameter, k: number): boolean =>
    lengthOf === undefined ||
    parameters[k] === name ||
    /^n$|len|size|count/i.test(parameters[k] ?? '');
  if (parameters.length < operands.length) return required === operands.length;
  const isAnothers = ({ lengthOf }: Parameter, k: number): boolean =>
    lengthOf !== undefined && operands.some(({ name }) => name === parameters[k]);
  return (
    operands.every(isNamedSo) ||
    (required > givenOperands(signature).length && !operands.some(isAnothers))
  );
}

/** The operands that the port is called with. */
export function passedTo(exported: Export, signature: Signature): readonly Parameter[] {
  return takesLengths(signature, exported) ? signature.operands : givenOperands(signature);
}

/** Undefined if the port's function can be called with as many operands as it would get. */
export function countProblem(exported: Export, signature: Signature): string | undefined {
  const { parameters, required = 0, hasRest } = exported;
  const { length } = passedTo(exported, signature);
  const fits = length >= required && (hasRest === true || length <= (parameters?.length ?? length));
  const count = Math.max(required, parameters?.length ?? 0);
  return fits ? undefined : `takes ${count} operand${count === 1 ? '' : 's'}`;
}

function pythonType(parameter: Parameter): string {
  const { array, type } = parameter;
  const single = type === 'bool' ? 'bool' : TYPES[type].kind === 'float' ? 'float' : 'int';
  if (!array || isText(parameter)) return array ? 'str' : single;
  return type !== 'uint8' ? `list[${single}]` : array.isConst ? 'bytes' : 'bytearray';
}

function rustType(parameter: Parameter): string {
  const { array, type } = parameter;
  if (!array || isText(parameter)) return array ? '&str' : TYPES[type].inRust;
  return `&${array.isConst ? '' : 'mut '}[${TYPES[type].inRust}]`;
}

/** The head of the function that a port in this language should have. */
export function expectedShape(language: Language, signature: Signature): string {
  if (language === 'c') return signature.prototype;
  const [start, typeOf, arrow] = (
    {
      typescript: ['function', typeScriptType, ': '],
      python: ['def', pythonType, ' -> '],
      rust: ['pub fn', rustType, ' -> '],
    } as const
  )[language];
  const { name, result } = signature;
  const operands = givenOperands(signature).map((each) => `${each.name}: ${typeOf(each)}`);
  const end = result === 'void' ? '' : arrow + typeOf({ name, type: result });
  return `${start} ${name.replace(/.*:/, '')}(${operands.join(', ')})${end}`;
}
