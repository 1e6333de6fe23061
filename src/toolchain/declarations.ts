// What `mathtable build --types` writes: the TypeScript interface of a library of plain functions.
import { ARRAY_TYPES } from '../core/int-types';
import type { IntTypeName, Signature } from '../core/int-types';

/** Names that C may give a parameter, and TypeScript may not. */
const RESERVED =
  /^(arguments|await|catch|class|debugger|delete|eval|export|extends|false|finally|function|implements|import|in|instanceof|interface|let|new|null|options|package|private|protected|public|super|this|throw|true|try|typeof|var|with|yield)$/;

const valueType = (type: IntTypeName): string => (type === 'bool' ? 'boolean' : 'number');

function member({ name, operands, result, prototype }: Signature): string {
  const parameters = (typeOf: (type: IntTypeName) => string): string[] =>
    operands.map((each) => `${each.name.replace(RESERVED, '$&_')}: ${typeOf(each.type)}`);
  const column = (type: IntTypeName): string =>
    `${ARRAY_TYPES[type].name} | readonly ${valueType(type)}[] | ${valueType(type)}`;
  const results = ARRAY_TYPES[result].name;
  const options = `options?: { readonly out?: ${results} | undefined; readonly threads?: number | undefined }`;
  return `  /** \`${prototype.replaceAll('*/', '* /')}\` */
  readonly ${/^[\w$]+$/.test(name) ? name : `'${name}'`}: {
    (${parameters(valueType).join(', ')}): ${valueType(result)};
    readonly batch: (
${[...parameters(column), options].map((each) => `      ${each},\n`).join('')}    ) => ${results};
  };
`;
}

export const FIRST_WORDS = '// Written by `mathtable build`';

export function declarationsOf(signatures: readonly Signature[]): string {
  return `${FIRST_WORDS}, for loadFunctions<Functions>(…).

export interface Functions {
${signatures.map(member).join('')}}
`;
}
