// Finds out which pointers of the user's functions point to a struct or a union, and to which.
import { groupedBy } from '../../core/grouped-by';
import type { HandleType } from '../../core/signature';
import { readAssembly } from '../assembly';
import type { Compiler } from '../compiler';
import type { PlainFunction, Source } from '../defined';
import { QUALIFIER, resultAndList } from '../definitions';
import { assemblyOf, numbersIn, OTHER_POINTER } from '../probe';
import { markOf, withoutRefused } from '../refused';
import { demangled } from '../symbols';
import { spelling } from '../tokens';
import { extended } from '../unit';
import type { Unit } from '../unit';
import { structBehind, TAG_WORD } from './top-level';

/** A result or an operand that may be a pointer to a struct. */
interface Use {
  readonly source: Source;
  /** 0 is the result. */
  readonly position: number;
  /** Such as `struct tally`, `tally_t` or `tally_ptr`. */
  readonly spelt: string;
  readonly hasStar: boolean;
  /** The type that it points to, in the source's language. */
  readonly pointee: string;
}

interface Answer {
  /** The same for each name of one struct, and the text of its definition where that is known. */
  readonly name: string;
  readonly text: string | undefined;
  /** 0 if it is incomplete, or if zeroed memory is not one. */
  readonly alignment: number;
}

export interface StructPointer extends Pick<Use, 'source' | 'position'> {
  readonly handle: HandleType;
  /** The typedef that it uses, or else the tag. */
  readonly word: string;
  readonly maker:
    (Required<Pick<PlainFunction, 'source' | 'structSize'>> & { alignment: number }) | undefined;
}

/** One name with at most one star. Anything else is an array, a callback or the like. */
const PLAIN_POINTER = /^((?:struct |union |class )?[^\s*[\]()<>&,]+)( \*| \[ (?:static )?1 \])?$/;

/** Only the C library can make one. */
const NEVER_ZEROED = /^(_IO_|__s)?FILE$/;

function usesIn(source: Source): Use[] {
  const { definition, types, unit } = source;
  return types.flatMap((type, position) => {
    if (type !== OTHER_POINTER) return [];
    const operand = definition.operands[position - 1];
    const text = operand ? spelling(operand.tokens) : resultAndList(definition)[0];
    const words = (text.match(/[*[\]]|[^\s*[\]]+/g) ?? []).filter(
      (word) => TAG_WORD.test(word) || !QUALIFIER.test(word),
    );
    if (operand?.name) words.splice(words.lastIndexOf(operand.name), 1);
    const [, spelt, star] = PLAIN_POINTER.exec(words.join(' ')) ?? [];
    if (spelt === undefined || spelt.endsWith('va_list')) return [];
    const inCpp = `mathtable_types::Pointee<MATHTABLE_PART(::${definition.name}, ${position})>::type`;
    const inC = star ? spelt : `__typeof__(**(${spelt} *)0)`;
    return { source, position, spelt, hasStar: !!star, pointee: unit.isCpp ? inCpp : inC };
  });
}

function questionOf({ source, spelt, hasStar, pointee }: Use, i: number): string {
  // A typedef for an array of several structs is a pointer too, as an operand.
  const isOne =
    hasStar || source.unit.isCpp
      ? '1'
      : `MATHTABLE_IS(${spelt}, ${pointee} *) || sizeof(${spelt}) == sizeof(${pointee})`;
  const answer = `(${isOne}) ? MATHTABLE_ALIGNMENT(mathtable_type) : -1`;
  return `${markOf(i)}
void mathtable_probe_${i}(void) { typedef ${pointee} mathtable_type; MATHTABLE_SAY("${i} 0", ${answer}); }`;
}

/** By `pointee`, for those that are structs. The compiler refuses to measure an incomplete one. */
async function answersOf(
  compiler: Compiler,
  unit: Unit,
  all: readonly Use[],
): Promise<Map<string, Answer>> {
  const uses = [...new Map(all.map((each) => [each.pointee, each])).values()];
  const namings = (unit.isCpp ? uses : []).map(
    ({ pointee }, i) =>
      `extern "C" { auto mathtable_name_${i} = &mathtable_types::named<${pointee}>; }`,
  );
  const words = uses.flatMap(({ source, spelt }) =>
    `${source.definition.name} ${spelt}`.split(/[ :]+/).filter(Boolean),
  );
  const [{ output, kept }] = await withoutRefused(uses, async (kept) => {
    const source = extended(compiler, unit, words, [...namings, ...kept.map(questionOf)]);
    return { output: await assemblyOf(compiler, source), kept };
  });
  const numbers = numbersIn(output);
  const { symbols } = readAssembly(unit.isCpp ? output : '', await compiler.symbolPrefix(), '');
  const mangled = namings.map((_, i) =>
    [...(symbols.get(`mathtable_name_${i}`)?.uses ?? [])].join(),
  );
  const cppNames = await demangled(compiler, mangled);

  function identityOf({ spelt }: Use, symbol: string | undefined): Omit<Answer, 'alignment'> {
    if (symbol === undefined) return structBehind(unit, spelt);
    const name = /named<(.*)>/.exec(cppNames.get(symbol) ?? '')?.[1] ?? symbol;
    return { name, text: /anonymous|_GLOBAL__N/.test(name) ? unit.file : undefined };
  }
  return new Map(
    uses.flatMap((use, i) => {
      const [alignment = 0] = numbers.get(`${kept.indexOf(use)} 0`) ?? [];
      return alignment < 0 ? [] : [[use.pointee, { ...identityOf(use, mangled[i]), alignment }]];
    }),
  );
}

export async function structPointersOf(
  compiler: Compiler,
  sources: readonly Source[],
): Promise<StructPointer[]> {
  const found: (Use & Answer)[] = [];
  for (const [unit, uses] of groupedBy(sources.flatMap(usesIn), ({ source }) => source.unit)) {
    const answers = await answersOf(compiler, unit, uses);
    for (const use of uses) {
      const answer = answers.get(use.pointee);
      if (answer) found.push({ ...use, ...answer });
    }
  }
  // Two files may each have a private struct of one name.
  const structs = [...groupedBy(found, ({ name }) => name).values()].flatMap((namesakes) => {
    const texts = new Set(namesakes.flatMap(({ text }) => text ?? []));
    return texts.size > 1 ? [...groupedBy(namesakes, ({ text }) => text).values()] : [namesakes];
  });

  const wordOf = ({ spelt }: Use): string => spelt.replace(/.*[ :]/, '');
  const taken = new Set<string>();
  return structs.flatMap((uses) => {
    let struct = wordOf(uses.find(({ hasStar }) => hasStar) ?? (uses[0] as Use));
    while (taken.has(struct)) struct += '_';
    taken.add(struct);
    const whole = uses.find(({ alignment, name }) => alignment > 0 && !NEVER_ZEROED.test(name));
    const maker = whole && {
      source: { ...whole.source, symbol: undefined },
      alignment: Math.max(...uses.map(({ alignment }) => alignment)), // a typedef may ask for more
      structSize: {
        inSource: `sizeof(${whole.pointee})`,
        inC: whole.hasStar ? `sizeof(${whole.spelt})` : `sizeof(**(${whole.spelt} *)0)`,
      },
    };
    return uses.map((use) => {
      const { source, position } = use;
      const handle = { struct, isConst: source.pointsToConst[position] ?? false };
      return { source, position, handle, word: wordOf(use), maker };
    });
  });
}
