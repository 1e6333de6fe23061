// Keeps what matters of a candidate's standard error, however much it writes.

const KEPT_CHARACTERS = 1 << 13;
const SANITIZER_REPORT = /:\d+(?::\d+)?: runtime error: |(?:ERROR|WARNING): \w+Sanitizer/;
const LONGEST_LINE = 400;

export class Diagnostics {
  /** The end of the output, or the start of the first sanitizer report. */
  private text = '';
  private hasReport = false;

  add(chunk: string): void {
    if (this.hasReport && this.text.length > KEPT_CHARACTERS) return;
    this.text += chunk;
    if (this.hasReport) return;
    const recent = this.text.slice(-chunk.length - LONGEST_LINE); // the rest was searched before
    const at = recent.search(SANITIZER_REPORT);
    this.hasReport = at >= 0;
    this.text = this.hasReport
      ? recent.slice(Math.max(recent.lastIndexOf('\n', at) + 1, at - LONGEST_LINE))
      : this.text.slice(-KEPT_CHARACTERS);
  }

  private lines(): string[] {
    const lines = this.text.split(/\r?\n/).filter((line) => line.trim() !== '');
    return lines.map((line) => line.slice(0, 2 * LONGEST_LINE));
  }

  /** The report's first line, and where in the source it points. */
  sanitizerReport(): string | undefined {
    if (!this.hasReport) return undefined;
    const [first = '', ...rest] = this.lines();
    if (first.includes('runtime error: ')) return first;
    // Addresses and process ids would make every run's report differ.
    const headline = first.replace(/^.*?==\d+==/, '').replace(/ on (unknown )?address.*/, '');
    const frames = rest.map((line) => /^\s*#\d+ \S+ in \S+ (.+:\d+)/.exec(line)?.[1]);
    const location = frames.find(
      (frame) => frame && !/sanitizer|compiler-rt|verify\/harness\.c|\/(csu|sysdeps)\//.test(frame),
    );
    return location ? `${location}: ${headline}` : headline;
  }

  lastLines(count: number): string {
    return this.lines().slice(-count).join('\n');
  }
}
