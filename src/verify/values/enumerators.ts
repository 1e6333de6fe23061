// An operand that is an enum gets only its enumerators, until a range says otherwise.
import type { Cells, Scalar } from '../../core/value-types';
import type { Corners, Extent } from './domain';
import { Numbers } from './numbers';
import type { Random } from './random';
import { CHUNK } from './words';
import type { Chunk } from './words';

const MOST_SHOWN = 8;

export class Enumerators extends Numbers {
  private readonly values: Scalar[];
  readonly size: number;

  /** `all` is the domain of the enum's integer type. */
  constructor(
    private readonly all: Numbers,
    enumerators: readonly bigint[],
  ) {
    super(all.type);
    const distinct = new Set(enumerators.map((each) => all.fit(each)));
    this.values = [...distinct].sort((a, b) => (a < b ? -1 : 1));
    this.size = distinct.size;
  }

  override get extent(): Extent {
    const listed =
      this.size > MOST_SHOWN ? `${this.size} values` : `values ${this.values.join(', ')}`;
    return { ...super.extent, rangeText: `its enum's ${listed}` };
  }

  override holds(value: Scalar): boolean {
    return this.values.includes(value);
  }

  between(min: Scalar, max: Scalar): Numbers {
    return this.all.between(min, max);
  }

  indexOf(value: Scalar): number {
    return this.values.indexOf(value);
  }

  valueAt(index: number): Scalar {
    return this.values[index] as Scalar;
  }

  parse(what: string, text: string): Scalar {
    return this.all.parse(what, text);
  }

  corners(kind: Corners): Scalar[] {
    if (kind === 'limits') return this.within([...this.corners(4), this.valueAt(this.size - 1)]);
    return kind === 'boundaries' ? this.values : this.values.slice(0, 2 * kind + 1);
  }

  fit(value: Scalar): Scalar {
    const typed = this.all.fit(value);
    return this.holds(typed) ? typed : this.valueAt(Math.abs(Number(typed)) % this.size);
  }

  protected any(random: Random): Scalar {
    return random.pick(this.values);
  }

  relatedTo(random: Random): Scalar {
    return this.any(random);
  }

  fill(cells: Cells, from: number, { random }: Chunk): void {
    for (let row = from; row < from + CHUNK; row++) cells[row] = this.any(random);
  }

  smaller(): Scalar[] {
    return this.values;
  }
}
