// The user's files as the compiler emitted them: what each function can reach, across all the files.
import { START_UP } from './assembly';
import type { Assembly, Emitted } from './assembly';
import type { Definition } from './definitions';
import type { ProbedUnit } from './probe';
import type { Symbols } from './symbols';
import type { Unit } from './unit';

export interface CompiledUnit extends Unit, ProbedUnit {
  readonly definitions: readonly Definition[];
}

/** A function or some data. One that none of the files defines has only its name. */
export interface Part {
  readonly symbol: string;
  /** These two are set for a part that a source defines. */
  readonly emitted?: Emitted;
  readonly unit?: CompiledUnit;
  /** A file that came compiled is one part, since nobody can tell its functions apart. */
  readonly compiled?: Symbols;
}

export const isOutside = ({ unit, compiled }: Part): boolean => !unit && !compiled;

export class Program {
  /** All that the files define. */
  readonly parts: Part[] = [];
  private readonly globals = new Map<string, Part>();
  private readonly locals = new Map<Assembly | undefined, Map<string, Part>>();
  /** The later definitions of a weak symbol. The linker may pick any of them. */
  private readonly twins = new Map<Part, Part[]>();
  private readonly reaches = new Map<Part, Set<Part>>();

  constructor(
    readonly units: readonly CompiledUnit[],
    compiledFiles: readonly Symbols[],
  ) {
    for (const unit of units) {
      const own = new Map<string, Part>();
      this.locals.set(unit.assembly, own);
      for (const [symbol, emitted] of unit.assembly.symbols) {
        const [part, isGlobal] = [{ symbol, emitted, unit }, unit.assembly.globals.has(symbol)];
        this.parts.push(part);
        this.add(isGlobal ? this.globals : own, symbol, part);
      }
    }
    for (const compiled of compiledFiles) {
      const part = { symbol: compiled.file, compiled };
      this.parts.push(part);
      for (const symbol of compiled.defined) this.add(this.globals, symbol, part);
    }
  }

  private add(scope: Map<string, Part>, symbol: string, part: Part): void {
    const first = scope.get(symbol);
    if (!first) scope.set(symbol, part);
    else if (first.emitted?.kind !== 'variable')
      this.twins.set(first, [...(this.twins.get(first) ?? []), part]);
  }

  /** What a symbol means in this unit. */
  partOf(unit: CompiledUnit | undefined, symbol: string): Part {
    const part = this.locals.get(unit?.assembly)?.get(symbol) ??
      this.globals.get(symbol) ?? { symbol };
    if (isOutside(part)) this.globals.set(symbol, part);
    return part;
  }

  /** Undefined for a function that the compiler was not asked about, such as a method. */
  partFor(unit: CompiledUnit, definition: Definition): Part | undefined {
    const answer = unit.answers.get(definition);
    return typeof answer === 'object' ? this.partOf(unit, answer.symbol) : undefined;
  }

  /** What runs as the library loads. */
  get startUp(): Part[] {
    return this.parts.filter(({ symbol, compiled }) => compiled?.hasStartUp ?? symbol === START_UP);
  }

  usedBy(part: Part): Part[] {
    const symbols = part.emitted?.uses ?? part.compiled?.used ?? [];
    const used = Array.from(symbols, (symbol) => this.partOf(part.unit, symbol));
    return used.concat(this.twins.get(part) ?? []);
  }

  reachOf(start: Part): ReadonlySet<Part> {
    const reached = this.reaches.get(start) ?? this.reach([start]);
    this.reaches.set(start, reached);
    return reached;
  }

  /** The parts that these use, directly or not, and they themselves. */
  reach(starts: Iterable<Part>): Set<Part> {
    const reached = new Set(starts);
    for (const part of reached) for (const used of this.usedBy(part)) reached.add(used);
    return reached;
  }
}
