// What the cells of the scanner's row mean. Only an unusual cell is made into a string.
import { parseFunc } from '../core/call-text';
import { isShortScientific, parseInteger } from '../core/integer-text';
import type { NumberProblem } from '../core/integer-text';
import { Field, Kind } from './scanner';
import type { Scanner } from './scanner';

/** An int32 or `-0`; null for an empty cell; undefined for anything else. */
type Meaning = number | null | undefined;

const NO_VALUE = /^(|NA|<NA>|NaN|NULL|None|\\N|#N\/A)$/i;
const SLOTS = 256;

/** Remembers what words meant, by the values that the scanner gives them. */
class Words {
  private readonly keys = new Int32Array(SLOTS);
  private readonly meanings: (number | null)[] = Array<null>(SLOTS).fill(null);

  constructor(private readonly read: (text: string) => Meaning) {}

  meaning(scanner: Scanner, cell: number): Meaning {
    const field = cell * Field.SIZE;
    if (scanner.cells[field + Field.KIND] !== Kind.WORD) return this.read(scanner.text(cell));
    const key = scanner.cells[field + Field.VALUE] as number;
    const slot = Math.imul(key, 0x9e3779b1) >>> 24;
    if (this.keys[slot] === key) return this.meanings[slot];
    const meaning = this.read(scanner.text(cell));
    if (meaning === undefined) return undefined;
    this.keys[slot] = key;
    return (this.meanings[slot] = meaning);
  }
}

export class Cells {
  /** Why `number` last gave undefined. */
  problem: NumberProblem = 'text';
  private readonly funcs = new Words(parseFunc);
  private readonly numbers = new Words((text) => this.readNumber(text));

  /** `onScientific` hears of numbers such as `1e+05`. */
  constructor(
    private readonly scanner: Scanner,
    private readonly onScientific: (text: string, value: number) => void,
  ) {}

  func(cell: number): number | undefined {
    const { cells, count } = this.scanner;
    if (cell >= count) return undefined;
    const field = cell * Field.SIZE;
    if (cells[field + Field.KIND] === Kind.INTEGER) return cells[field + Field.VALUE];
    return this.funcs.meaning(this.scanner, cell) ?? undefined;
  }

  number(cell: number): Meaning {
    const { cells, count } = this.scanner;
    if (cell < 0 || cell >= count) return null;
    const kind = cells[cell * Field.SIZE + Field.KIND];
    if (kind === Kind.INTEGER) return cells[cell * Field.SIZE + Field.VALUE];
    return kind === Kind.EMPTY ? null : this.numbers.meaning(this.scanner, cell);
  }

  private readNumber(text: string): Meaning {
    if (NO_VALUE.test(text.trim())) return null;
    const value = parseInteger(text);
    if (typeof value === 'string') this.problem = value;
    else if (isShortScientific(text)) this.onScientific(text, value);
    return typeof value === 'number' ? value : undefined;
  }
}
