// Keeps what matters of an implementation's standard error, however much it writes. It is read only once
// the process has died, so nothing that a working port logs is held against it.
import { faultFor } from '../fault';
import type { Fault, Reason } from '../fault';

const KEPT_CHARACTERS = 1 << 16;
const LONGEST_LINE = 800;
const UBSAN_REPORT = /:\d+:\d+: runtime error: /;
const OTHER_REPORT = /(?:ERROR|WARNING): \w+Sanitizer/;
const RUST_PANIC = /^thread .* panicked at /;
const V8_FATAL = /^(# Fatal|FATAL ERROR:)/;
const NOT_THEIRS =
  /sanitizer|compiler-rt|^(asan_|harness\.[ch]|checks\.c|copies\.c)|native\/verify\/|\/(csu|sysdeps|mathtable-\w{6})\//;

/** A frame of a stack. Apple's symbolizer gives the file without its folder. */
const FRAME = /^\s*#\d+ \S+ in .*? ((?:\/.+|[A-Z]:\\.+|\S+)\.\w+:\d+)/;

/** In the words of the sanitizers' own libraries. */
const REPORTS: readonly [RegExp, Reason][] = [
  [/runtime error: (signed integer overflow|negation of)/, 'signed overflow'],
  [/runtime error: left shift of/, 'shift overflow'],
  [/runtime error: division of/, 'division overflow'],
  [/runtime error: division by zero/, 'division by zero'],
  [/runtime error: .* is outside the range of representable values/, 'float out of range'],
  [/AddressSanitizer: heap-buffer-overflow/, 'overrun'],
  [/AddressSanitizer/, 'bad access'],
];

export class Diagnostics {
  private text = '';

  add(chunk: string): void {
    this.text = (this.text + chunk).slice(-KEPT_CHARACTERS);
  }

  /** Where ASan cannot lay out its memory, it may print this line for ever. */
  isStuck(): boolean {
    return this.text.includes('DEADLYSIGNAL\nAddressSanitizer:DEADLYSIGNAL\n');
  }

  private lines(): string[] {
    const lines = this.text.split(/\r?\n/).filter((line) => line.trim() !== '');
    return lines.map((line) => line.slice(0, LONGEST_LINE));
  }

  sanitizerReport(): Fault | undefined {
    const detail = this.lastReport();
    if (detail === undefined) return undefined;
    const [, reason] = REPORTS.find(([words]) => words.test(detail)) ?? [];
    return reason ? faultFor(reason, detail) : { kind: 'sanitizer report', detail };
  }

  /** The first line of the last report, and where in the source it points. */
  private lastReport(): string | undefined {
    const lines = this.lines();
    const at = lines.findLastIndex((line) => UBSAN_REPORT.test(line) || OTHER_REPORT.test(line));
    if (at < 0) return undefined;
    const [first = '', ...rest] = lines.slice(at);
    // Addresses and process ids would make every run's report differ.
    if (UBSAN_REPORT.test(first)) return first.replace(/0x[\da-f]{9,}/g, '0x…');
    const headline = first.replace(/^.*?==\d+==/, '').replace(/ on (unknown )?address.*/, '');
    const frames = rest.map((line) => FRAME.exec(line)?.[1]);
    const location = frames.find((frame) => frame && !NOT_THEIRS.test(frame));
    return location ? `${location}: ${headline}` : headline;
  }

  get hasPanicked(): boolean {
    return this.lines().some((line) => RUST_PANIC.test(line));
  }

  /** The message of the first panic or fatal error, since a backtrace follows it; or the last lines. */
  lastWords(count: number): string {
    const lines = this.lines();
    const fatal = lines.findIndex((line) => V8_FATAL.test(line));
    if (fatal >= 0) {
      const hasReasonBelow = /^# \S/.test(lines[fatal + 1] ?? '');
      return lines.slice(fatal, fatal + (hasReasonBelow ? 2 : 1)).join('\n');
    }
    const at = lines.findIndex((line) => RUST_PANIC.test(line));
    if (at < 0) return lines.slice(-count).join('\n');
    const panic = (lines[at] as string).replace(RUST_PANIC, 'panicked at ');
    return panic.endsWith(':') ? `${panic} ${lines[at + 1] ?? ''}` : panic;
  }
}
