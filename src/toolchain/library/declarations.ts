// What `mathtable build --types` writes: the TypeScript interface of a library of plain functions.
import {
  givenOperands,
  hasBatch,
  hasHandles,
  lengthTexts,
  typeScriptType,
} from '../../core/signature';
import type { HandleType, Parameter, Signature } from '../../core/signature';
import { TYPES } from '../../core/value-types';

/** Names that C may give a parameter, and TypeScript may not. */
const RESERVED =
  /^(arguments|await|catch|class|debugger|delete|eval|export|extends|false|finally|function|implements|import|in|instanceof|interface|let|new|null|options|package|private|protected|public|super|this|throw|true|try|typeof|var|with|yield)$/;

function parameters(
  operands: readonly Parameter[],
  typeOf: (operand: Parameter) => string,
): string[] {
  const taken = new Set(operands.map(({ name }) => name));
  return operands.map((operand) => {
    let { name } = operand;
    if (RESERVED.test(name)) while (taken.has(name)) name += '_';
    return `${name}: ${typeOf(operand)}`;
  });
}

const handleType = ({ struct }: HandleType): string => `Handle<'${struct}'>`;

const operandType = (operand: Parameter): string =>
  operand.handle ? handleType(operand.handle) : typeScriptType(operand);

function resultType({ result, pointee, alignment }: Signature): string {
  if (pointee === undefined) return result === 'void' ? result : TYPES[result].inTypeScript;
  if (pointee === 'text') return 'string | null';
  return alignment === undefined ? `${handleType(pointee)} | null` : handleType(pointee);
}

function batchMember(signature: Signature): string {
  const { operands, result } = signature;
  if (result === 'void' || !hasBatch(signature)) return '';
  const column = ({ type }: Parameter): string => {
    const { Cells, inTypeScript } = TYPES[type];
    return `${Cells.name} | readonly ${inTypeScript}[] | ${inTypeScript}`;
  };
  const results = TYPES[result].Cells.name;
  const options = `options?: { readonly out?: ${results} | undefined; readonly threads?: number | undefined }`;
  const lines = [...parameters(operands, column), options].map((each) => `      ${each},\n`);
  return `    readonly batch: (\n${lines.join('')}    ) => ${results};\n`;
}

function commentOf(signature: Signature): string {
  const { prototype, operands, alignment } = signature;
  if (alignment !== undefined) return 'A zeroed struct, which the garbage collector frees.';
  const freed = operands.flatMap(({ name, handle }) => (handle?.isFreed ? `${name} is freed` : []));
  const facts = [...lengthTexts(signature), ...freed].join(', and ');
  return `\`${prototype.replaceAll('*/', '* /')}\`${facts && `, where ${facts}`}`;
}

function member(signature: Signature): string {
  const { name } = signature;
  const given = parameters(givenOperands(signature), operandType).join(', ');
  return `  /** ${commentOf(signature)} */
  readonly ${/^[\w$]+$/.test(name) ? name : JSON.stringify(name)}: {
    (${given}): ${resultType(signature)};
    readonly async: (${given}) => Promise<${resultType(signature)}>;
${batchMember(signature)}  };
`;
}

export const FIRST_WORDS = '// Written by `mathtable build`';

/** Each file has a symbol of its own, so the handles of two libraries do not mix. */
const HANDLE = `declare const struct: unique symbol;

/** A pointer to one of the C's structs. */
export interface Handle<Struct extends string> {
  readonly [struct]: Struct;
}

`;

export function declarationsOf(signatures: readonly Signature[]): string {
  return `${FIRST_WORDS}, for loadFunctions<Functions>(…).

${signatures.some(hasHandles) ? HANDLE : ''}export interface Functions {
${signatures.map(member).join('')}}
`;
}
