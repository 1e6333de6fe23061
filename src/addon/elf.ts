// Reads what the system's loader reads of an ELF library: its symbols, and the libraries it needs.

export interface ElfSymbol {
  readonly name: string;
  readonly isDefined: boolean;
  readonly binding: Binding;
  /** Whether a relocation names it, so that the loader picks the definition, not the linker. */
  readonly isBoundLate: boolean;
}

export interface Elf {
  readonly symbols: readonly ElfSymbol[];
  readonly soname: string | undefined;
  readonly needed: readonly string[];
  /** Where it asks for them to be looked for. */
  readonly folders: readonly string[];
}

export const enum Binding {
  LOCAL = 0,
  WEAK = 2,
  UNIQUE = 10,
}

const enum Segment {
  LOAD = 1,
  DYNAMIC = 2,
}

const enum Tag {
  END = 0,
  NEEDED = 1,
  PLT_RELOCATIONS_SIZE = 2,
  HASH = 4,
  STRINGS = 5,
  SYMBOLS = 6,
  RELA = 7,
  RELA_SIZE = 8,
  SONAME = 14,
  RPATH = 15,
  REL = 17,
  REL_SIZE = 18,
  PLT_KIND = 20,
  PLT_RELOCATIONS = 23,
  RUNPATH = 29,
  GNU_HASH = 0x6ffffef5,
}

const PROTECTED = 3;

/** An ELF file of either width and either byte order. Reading past its end throws a RangeError. */
class Reader {
  readonly isWide: boolean;
  /** The size of an address. */
  readonly word: number;
  private readonly isLittle: boolean;
  private readonly view: DataView;
  private readonly segments: { type: Segment; offset: number; address: number }[] = [];
  private readonly tags: [tag: Tag, value: number][] = [];

  constructor(private readonly bytes: Buffer) {
    this.view = new DataView(bytes.buffer, bytes.byteOffset, bytes.length);
    this.isWide = bytes[4] === 2;
    this.isLittle = bytes[5] === 1;
    const word = (this.word = this.isWide ? 8 : 4);
    const [size, count] = [this.uint16(30 + 3 * word), this.uint16(32 + 3 * word)];
    for (let i = 0, at = this.long(24 + word); i < count; i++, at += size) {
      const [offset, address] = [this.long(at + word), this.long(at + 2 * word)];
      this.segments.push({ type: this.uint32(at), offset, address });
    }
    let at = this.segments.find(({ type }) => type === Segment.DYNAMIC)?.offset;
    for (; at !== undefined && this.long(at) !== Tag.END; at += 2 * word) {
      this.tags.push([this.long(at), this.long(at + word)]);
    }
  }

  uint8 = (at: number): number => this.view.getUint8(at);
  uint16 = (at: number): number => this.view.getUint16(at, this.isLittle);
  uint32 = (at: number): number => this.view.getUint32(at, this.isLittle);
  long = (at: number): number =>
    this.isWide ? Number(this.view.getBigUint64(at, this.isLittle)) : this.uint32(at);

  values(wanted: Tag): number[] {
    return this.tags.filter(([tag]) => tag === wanted).map(([, value]) => value);
  }

  /** Where in the file the table with this tag starts; 0 if there is none. */
  table(tag: Tag): number {
    const [address = -1] = this.values(tag);
    const home = this.segments.findLast((s) => s.type === Segment.LOAD && s.address <= address);
    return home ? address - home.address + home.offset : 0;
  }

  text(at: number): string {
    return this.bytes.toString('utf8', at, this.bytes.indexOf(0, at));
  }

  /** The index of the symbol that the relocation at `at` names. */
  symbolOf(at: number): number {
    return this.isWide ? this.uint32(at + (this.isLittle ? 12 : 8)) : this.uint32(at + 4) >>> 8;
  }
}

function relocatedSymbols(file: Reader): Set<number> {
  const indexes = new Set<number>();
  for (const [table, size, kind] of [
    [Tag.RELA, Tag.RELA_SIZE, Tag.RELA],
    [Tag.REL, Tag.REL_SIZE, Tag.REL],
    [Tag.PLT_RELOCATIONS, Tag.PLT_RELOCATIONS_SIZE, file.values(Tag.PLT_KIND)[0] ?? Tag.RELA],
  ] as const) {
    const start = file.table(table);
    const end = start + (file.values(size)[0] ?? 0);
    const step = file.word * (kind === Tag.RELA ? 3 : 2);
    for (let at = start; at < end; at += step) indexes.add(file.symbolOf(at));
  }
  return indexes;
}

/** Only the hash table says how many symbols there are. GNU's says so by where its last chain ends. */
function countSymbols(file: Reader): number {
  const hash = file.table(Tag.GNU_HASH);
  if (hash === 0) return file.table(Tag.HASH) && file.uint32(file.table(Tag.HASH) + 4);
  const [bucketCount, firstHashed] = [file.uint32(hash), file.uint32(hash + 4)];
  const buckets = hash + 16 + file.uint32(hash + 8) * file.word;
  let last = 0;
  for (let i = 0; i < bucketCount; i++) last = Math.max(last, file.uint32(buckets + 4 * i));
  if (last < firstHashed) return firstHashed;
  const chains = buckets + 4 * (bucketCount - firstHashed);
  while (file.uint32(chains + 4 * last) % 2 === 0) last++;
  return last + 1;
}

/** Undefined for a library of another system. @throws {RangeError} if its tables are damaged. */
export function readElf(bytes: Buffer): Elf | undefined {
  if (bytes.toString('latin1', 0, 4) !== '\x7fELF') return undefined;
  const file = new Reader(bytes);
  const [strings, table] = [file.table(Tag.STRINGS), file.table(Tag.SYMBOLS)];
  const texts = (tag: Tag): string[] => file.values(tag).map((at) => file.text(strings + at));
  const relocated = relocatedSymbols(file);
  const [symbolSize, infoOffset] = file.isWide ? [24, 4] : [16, 12];
  const symbols: ElfSymbol[] = [];
  for (let index = 1, count = countSymbols(file); index < count; index++) {
    const at = table + index * symbolSize;
    const info = at + infoOffset;
    symbols.push({
      name: file.text(strings + file.uint32(at)),
      binding: file.uint8(info) >> 4,
      isBoundLate: relocated.has(index) && (file.uint8(info + 1) & 3) !== PROTECTED,
      isDefined: file.uint16(info + 2) !== 0,
    });
  }
  return {
    symbols: symbols.filter(({ name, binding }) => name !== '' && binding !== Binding.LOCAL),
    soname: texts(Tag.SONAME)[0],
    needed: texts(Tag.NEEDED),
    folders: [...texts(Tag.RPATH), ...texts(Tag.RUNPATH)].flatMap((list) => list.split(':')),
  };
}
