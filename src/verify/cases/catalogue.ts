// The functions that a run is about: our own, or those that an original turns out to have.
import { notAFunc, parseCall, parseFunc } from '../../core/call-text';
import { arityOf, FUNC_NAMES, isFunc, MathFunc } from '../../core/functions';
import { exactResult } from '../../reference/exact';
import { fits, TOPICS } from './case';
import type { Case, Kind, Misuse, Topic } from './case';

export interface Func {
  readonly id: number;
  /** Its id as text, if no name is known. */
  readonly name: string;
  readonly arity: number;
}

export const UNKNOWN_ID = 'unknown id';

const MISUSE = /^(arg=NULL|res=NULL|argc=(?![24]$)(0|-?[1-9]\d{0,9}))$/;

function kindsFor(func: string): Record<Topic, Kind> {
  const kinds = TOPICS.map((topic) => {
    const caseClass = topic === 'ordinary' || topic === 'overflow' ? topic : 'invalid';
    return [topic, { func, class: caseClass, topic }];
  });
  return Object.fromEntries(kinds) as Record<Topic, Kind>;
}

/** Of a well-formed call to one of our own functions. */
function arithmeticTopic(func: number, args: readonly number[]): Topic {
  const a = args[0] as number;
  const b = args[1] as number;
  let result: number;
  if (func === MathFunc.SLOPE) {
    const run = (args[2] as number) - a;
    const rise = (args[3] as number) - b;
    if (run === 0) return 'vertical';
    result = fits(rise) && fits(run) ? rise / run : Infinity; // its steps can overflow too
  } else if (func <= MathFunc.MULT) {
    // Only a short cut past the bigints below.
    result = func === MathFunc.ADD ? a + b : func === MathFunc.SUB ? a - b : a * b;
  } else {
    const exact = exactResult(func, args);
    if (typeof exact !== 'bigint') return 'zero divisor';
    result = Number(exact);
  }
  return fits(result) ? 'ordinary' : 'overflow';
}

interface Entry extends Func {
  readonly isOurs: boolean;
  readonly kinds: Record<Topic, Kind>;
}

export class Catalogue {
  /** Their `MAX_FUNC_ID`. */
  readonly end: number;
  private readonly entries = new Map<number, Entry>();
  private readonly unknownKinds = kindsFor(UNKNOWN_ID);

  constructor(
    readonly funcs: readonly Func[] = FUNC_NAMES.map((name, id) => ({
      id,
      name,
      arity: arityOf(id),
    })),
  ) {
    this.end = Math.max(...funcs.map(({ id }) => id)) + 1;
    for (const func of funcs) {
      const { id, name, arity } = func;
      const isOurs = isFunc(id) && name === FUNC_NAMES[id] && arity === arityOf(id);
      this.entries.set(id, { ...func, isOurs, kinds: kindsFor(name) });
    }
  }

  find(id: number): Func | undefined {
    return this.entries.get(id);
  }

  /** Its name, or its id if it has none. */
  reportedName(id: number): string | number {
    const name = this.find(id)?.name;
    return name === undefined || name === String(id) ? id : name;
  }

  /** Whether the function has the id, name and arity of one of ours, and so is meant to be like it. */
  isOurs(id: number): boolean {
    return this.entries.get(id)?.isOurs ?? false;
  }

  kindOf({ func, args, misuse }: Case): Kind {
    const entry = this.entries.get(func);
    const kinds = entry?.kinds ?? this.unknownKinds;
    if (misuse?.endsWith('NULL')) return kinds.null;
    if (!entry)
      return kinds[func === this.end ? 'MAX_FUNC_ID' : func < 0 ? 'negative id' : 'large id'];
    if (misuse) return kinds['odd argc'];
    if (args.length !== entry.arity) return kinds.argc;
    return entry.isOurs ? kinds[arithmeticTopic(func, args)] : kinds.ordinary;
  }

  ordinaryKind(id: number): Kind {
    return (this.entries.get(id)?.kinds ?? this.unknownKinds).ordinary;
  }

  /** The id that a name or number stands for, which need not be a valid one. */
  idOf(text: string): number | undefined {
    const named = this.funcs.find(({ name }) => name.toUpperCase() === text.trim().toUpperCase());
    return named?.id ?? parseFunc(text);
  }

  /** The form that `--case` takes. */
  caseText({ func, args, misuse }: Case): string {
    return [this.find(func)?.name ?? func, ...args, ...(misuse ? [misuse] : [])].join(' ');
  }

  parseCase(text: string): Case {
    const [name = '', ...words] = text.trim().split(/\s+/);
    const id = this.idOf(name);
    if (id === undefined)
      throw new RangeError(
        notAFunc(
          name,
          this.funcs.map((func) => func.name),
        ),
      );
    const misuse = MISUSE.test(words.at(-1) ?? '') ? (words.pop() as Misuse) : undefined;
    return { ...parseCall([String(id), ...words]), why: 'the call that was asked for', misuse };
  }
}
