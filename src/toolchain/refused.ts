// Compiles many pieces of ours at once, so that an error costs only the piece that has it.
import { ToolFailure } from './tools';

/** Goes before each piece, so that the compiler names it in an error. */
export const markOf = (index: number): string => `#line 1 "mathtable-probe-${index}"`;

export const isMarked = (errors: string): boolean => /mathtable-probe-\d/.test(errors);

/** Each error with the notes after it. Inside a macro or a template of ours, only a note names the piece. */
function errorsIn(failure: unknown): Iterable<RegExpExecArray> {
  const text = failure instanceof ToolFailure ? failure.message : '';
  return text
    .replace(/^(.*required from here)\n(.*error: .*)/gm, '$2\n$1') // g++ puts this note first
    .matchAll(/^.*error: (.*)(?:\n(?!.*error: ).*)*/gm);
}

/** Tries again until `compile` succeeds. Gives its result, and the error of each piece that was dropped. */
export async function withoutRefused<Piece, Result>(
  pieces: readonly Piece[],
  compile: (kept: readonly Piece[]) => Promise<Result>,
): Promise<[Result, Map<Piece, string>]> {
  const refused = new Map<Piece, string>();
  for (;;) {
    const kept = pieces.filter((each) => !refused.has(each));
    try {
      return [await compile(kept), refused];
    } catch (error) {
      for (const [text, message = ''] of errorsIn(error)) {
        const piece = kept[Number(/mathtable-probe-(\d+):\d/.exec(text)?.[1])];
        if (piece && !refused.has(piece)) refused.set(piece, message);
      }
      if (!kept.some((each) => refused.has(each))) throw error;
    }
  }
}
