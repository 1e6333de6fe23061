// An operand that is an enum gets only its enumerators, until a range says otherwise.
import type { Cells, Scalar } from '../../core/value-types';
import { STRETCH } from './domain';
import type { Stretch } from './domain';
import { Numbers } from './numbers';
import type { Random } from './random';

const MOST_SHOWN = 8;

export class Enumerators extends Numbers {
  private readonly values: Scalar[];

  /** `all` is the domain of the enum's integer type. */
  constructor(
    private readonly all: Numbers,
    enumerators: readonly bigint[],
  ) {
    super(all.type);
    this.values = [...new Set(enumerators.map((each) => all.fit(each)))].sort((a, b) =>
      a < b ? -1 : 1,
    );
  }

  get size(): number {
    return this.values.length;
  }

  override get terms(): string {
    return this.size > MOST_SHOWN
      ? `its enum's ${this.size} values`
      : `its enum's values ${this.values.join(', ')}`;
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

  small(reach: number): Scalar[] {
    return this.values.slice(0, 2 * reach + 1);
  }

  limits(): Scalar[] {
    return this.within([...this.small(4), this.valueAt(this.size - 1)]);
  }

  boundaries(): Scalar[] {
    return this.values;
  }

  fit(value: Scalar): Scalar {
    const typed = this.all.fit(value);
    return this.holds(typed) ? typed : this.valueAt(Math.abs(Number(typed)) % this.size);
  }

  random(random: Random): Scalar {
    return random.pick(this.values);
  }

  relatedTo(random: Random): Scalar {
    return this.random(random);
  }

  fill(cells: Cells, from: number, { random }: Stretch): void {
    for (let row = from; row < from + STRETCH; row++) cells[row] = this.random(random);
  }

  smaller(): Scalar[] {
    return this.values;
  }
}
