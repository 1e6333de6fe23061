// Finds the function definitions in an outline, with their types as they are spelt.
import { unmarked } from './outline';
import type { Outline } from './outline';

export interface Definition {
  /** With its namespaces, if it has any. */
  readonly name: string;
  /** Its `file:line`. */
  readonly place: string;
  readonly prototype: string;
  readonly resultType: string;
  readonly operands: readonly { readonly name: string; readonly type: string }[];
  /** Whether it is C's `inline`, which alone defines nothing that can be called. */
  readonly isOnlyInline: boolean;
  /** Why it cannot be taken, where its spelling shows that already. */
  readonly reason: string | undefined;
}

type Parser = typeof import('@lezer/cpp').parser;
type Node = ReturnType<Parser['parse']>['topNode'];

const STORAGE = /\b(static|extern|inline|register|constexpr)\b/g;
const TYPE_WORD = /^(void|char|short|int|long|signed|unsigned|float|double|_Bool|const|volatile)$/;

/** The end of a function's head, and its emptied body. */
const BODY = /\)[\s\w&:<>-]*\{\}/g;

const tidy = (text: string): string => unmarked(text).replace(/\s+/g, ' ').trim();

function childrenOf(node: Node | null): Node[] {
  const children: Node[] = [];
  for (let child = node?.firstChild; child; child = child.nextSibling) children.push(child);
  return children;
}

/** A parameter is its type, and then perhaps its name. In C a name alone is an old-style `int`. */
function operandOf(text: string, position: number, isCpp: boolean): Definition['operands'][0] {
  const declaration = tidy(text.replace(/=[^]*/, '').replace(STORAGE, ''));
  const [, type = '', name = ''] = /^(.*?)([\w$]*)$/.exec(declaration) ?? [];
  const isUnnamed = TYPE_WORD.test(name) || (isCpp && /^(const )?$|::$/.test(type));
  if (isUnnamed || name === '') return { name: 'abcd'[position] ?? '', type: declaration };
  return { name, type: type.trim() || 'int' };
}

function reasonAgainst(resultType: string, parameters: readonly string[]): string | undefined {
  const isPointer = (type: string): boolean =>
    /[*&[(]/.test(type.replace(/=[^]*|\b(__typeof__|typeof|decltype)\s*\(.*\)/, ''));
  if (parameters.some(isPointer)) return 'it takes a pointer';
  if (isPointer(resultType)) return 'it returns a pointer';
  if (parameters.includes('...')) return 'it takes any number of operands';
  if (parameters.length === 0) return 'it takes no operands';
  return parameters.length > 4 ? `it takes ${parameters.length} operands` : undefined;
}

class Reader {
  readonly definitions: Definition[] = [];
  /** Where each body that has been accounted for ends. */
  private readonly ends = new Set<number>();
  private readonly lineStarts: readonly number[];

  constructor(
    private readonly outline: Outline,
    private readonly isCpp: boolean,
  ) {
    this.lineStarts = [0, ...[...outline.text.matchAll(/\n/g)].map(({ index }) => index + 1)];
  }

  readScope(scope: Node | null, prefix: string, reason?: string): void {
    for (const node of childrenOf(scope)) {
      if (node.name === 'FunctionDefinition') this.readFunction(node, prefix, reason);
      else if (node.name === 'TemplateDeclaration')
        this.readScope(node, prefix, 'it is a template');
      else if (/^(LinkageSpecification|CompoundStatement)$/.test(node.name))
        this.readScope(node, prefix);
      else if (node.name === 'NamespaceDefinition') {
        const names = node.getChildren('Identifier').map((name) => `${this.textOf(name)}::`);
        this.readScope(node.getChild('CompoundStatement'), prefix + names.join(''));
      }
    }
  }

  /** Any body that the parser did not take for a function's is named too, so that none is lost. */
  addUnread(): void {
    const { text } = this.outline;
    for (const { 0: body, index } of text.matchAll(BODY)) {
      const head = /[^;{}]*$/.exec(text.slice(Math.max(0, index - 2000), index))?.[0] ?? '';
      const name = /([\w$]+)\s*\((?!\s*\*)/.exec(head)?.[1];
      if (this.ends.has(index + body.length) || name === undefined || /^[^(]*=/.test(head))
        continue;
      this.add(name, index, `${head})`, {
        reason: `its definition at ${this.placeOf(index)} could not be read`,
      });
    }
  }

  private textOf({ from, to }: Node): string {
    return this.outline.text.slice(from, to);
  }

  private placeOf(offset: number): string {
    return this.outline.places[this.lineStarts.findLastIndex((start) => start <= offset)] ?? '';
  }

  private add(name: string, offset: number, head: string, known: Partial<Definition>): void {
    const prototype = tidy(head.replace(STORAGE, ''))
      .replace(/ ?\( ?/g, '(')
      .replace(/ \)/g, ')');
    const unknown = { resultType: '', operands: [], isOnlyInline: false, reason: undefined };
    this.definitions.push({
      ...unknown,
      name: unmarked(name),
      place: this.placeOf(offset),
      prototype,
      ...known,
    });
  }

  private readFunction(node: Node, prefix: string, reason: string | undefined): void {
    let declarator = childrenOf(node).find(({ name }) => name.endsWith('Declarator'));
    while (declarator && declarator.name !== 'FunctionDeclarator') {
      declarator = childrenOf(declarator).find(({ name }) => name.endsWith('Declarator'));
    }
    const list = declarator?.getChild('ParameterList');
    if (!declarator || !list) return;
    const { text } = this.outline;
    const name = /^\(?([\w$:]+)\)?$/.exec(
      text.slice(declarator.from, list.from).replace(/\s/g, ''),
    )?.[1];
    if (name === undefined) return;
    this.ends.add(node.to);

    const before = text.slice(node.from, declarator.from);
    const resultType = tidy(before.replace(STORAGE, '')) || 'int';
    const commas = childrenOf(list).filter((child) => child.name === ',');
    const cuts = [list.from, ...commas.map(({ from }) => from), list.to - 1];
    const parameters =
      commas.length === 0 && /^\(\s*(void\s*)?\)$/.test(this.textOf(list))
        ? []
        : cuts.slice(1).map((cut, i) => text.slice((cuts[i] as number) + 1, cut).trim());
    this.add(prefix + name, declarator.from, text.slice(node.from, declarator.to), {
      resultType,
      operands: parameters.map((each, position) => operandOf(each, position, this.isCpp)),
      isOnlyInline: !this.isCpp && /\binline\b/.test(before) && !/\bstatic\b/.test(before),
      reason: reason ?? reasonAgainst(resultType, parameters),
    });
  }
}

export function definitionsIn(outline: Outline, isCpp: boolean): Definition[] {
  // eslint-disable-next-line @typescript-eslint/no-require-imports -- only plain functions need it
  const { parser } = require('@lezer/cpp') as { parser: Parser };
  const reader = new Reader(outline, isCpp);
  reader.readScope(parser.parse(outline.text).topNode, '');
  reader.addUnread();
  return reader.definitions;
}
