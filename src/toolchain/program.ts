// The user's files as the compiler emitted them: what each function can reach, across all the files.
import type { Assembly, Emitted } from './assembly';
import type { Definition } from './definitions';
import type { ProbedUnit } from './probe';
import type { ReadUnit } from './unit';

export interface CompiledUnit extends ReadUnit, ProbedUnit {
  readonly definitions: readonly Definition[];
}

/** A function or some data. One that none of the sources defines has only its name. */
export interface Part {
  readonly symbol: string;
  readonly emitted?: Emitted;
  readonly unit?: CompiledUnit;
}

export class Program {
  private readonly globals = new Map<string, Part>();
  private readonly locals = new Map<Assembly, Map<string, Part>>();

  constructor(readonly units: readonly CompiledUnit[]) {
    for (const unit of units) {
      const own = new Map<string, Part>();
      this.locals.set(unit.assembly, own);
      for (const [symbol, emitted] of unit.assembly.symbols) {
        const scope = unit.assembly.globals.has(symbol) ? this.globals : own;
        if (!scope.has(symbol)) scope.set(symbol, { symbol, emitted, unit });
      }
    }
  }

  /** What a symbol means in this unit. */
  partOf({ assembly }: CompiledUnit, symbol: string): Part {
    const part = this.locals.get(assembly)?.get(symbol) ?? this.globals.get(symbol) ?? { symbol };
    if (!part.unit) this.globals.set(symbol, part);
    return part;
  }

  usedBy({ unit, emitted }: Part): Part[] {
    return unit && emitted ? Array.from(emitted.uses, (symbol) => this.partOf(unit, symbol)) : [];
  }

  /** The parts that these use, directly or not, and they themselves. */
  reach(starts: readonly Part[]): Set<Part> {
    const reached = new Set(starts);
    for (const part of reached) for (const used of this.usedBy(part)) reached.add(used);
    return reached;
  }
}
