// What `mathtable build --types` writes: the TypeScript interface of a library of plain functions.
import { givenOperands, lengthTexts, typeScriptType } from '../core/signature';
import type { Parameter, Signature } from '../core/signature';
import { TYPES } from '../core/value-types';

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

function batchMember({ operands, result }: Signature): string {
  if (result === 'void' || operands.length === 0 || operands.some(({ array }) => array)) return '';
  const column = ({ type }: Parameter): string => {
    const { Cells, inTypeScript } = TYPES[type];
    return `${Cells.name} | readonly ${inTypeScript}[] | ${inTypeScript}`;
  };
  const results = TYPES[result].Cells.name;
  const options = `options?: { readonly out?: ${results} | undefined; readonly threads?: number | undefined }`;
  const lines = [...parameters(operands, column), options].map((each) => `      ${each},\n`);
  return `    readonly batch: (\n${lines.join('')}    ) => ${results};\n`;
}

function member(signature: Signature): string {
  const { name, result, prototype } = signature;
  const lengths = lengthTexts(signature).join(', and ');
  const given = parameters(givenOperands(signature), typeScriptType).join(', ');
  return `  /** \`${prototype.replaceAll('*/', '* /')}\`${lengths && `, where ${lengths}`} */
  readonly ${/^[\w$]+$/.test(name) ? name : JSON.stringify(name)}: {
    (${given}): ${result === 'void' ? result : TYPES[result].inTypeScript};
${batchMember(signature)}  };
`;
}

export const FIRST_WORDS = '// Written by `mathtable build`';

export function declarationsOf(signatures: readonly Signature[]): string {
  return `${FIRST_WORDS}, for loadFunctions<Functions>(…).

export interface Functions {
${signatures.map(member).join('')}}
`;
}
