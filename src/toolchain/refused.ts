// Compiles many pieces of ours at once, so that an error costs only the piece that has it.
import { ToolFailure } from './tools';

/** Goes before each piece, so that the compiler names it in an error. */
export const markOf = (index: number): string => `#line 1 "mathtable-probe-${index}"`;

export const isMarked = (errors: string): boolean => /mathtable-probe-\d/.test(errors);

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
      const errors = error instanceof ToolFailure ? error.message : '';
      // An error inside a macro or a template of ours names the piece in a note after it.
      for (const [text, message = ''] of errors.matchAll(
        /^.*error: (.*)(?:\n(?!.*error: ).*)*/gm,
      )) {
        const piece = kept[Number(/mathtable-probe-(\d+):\d/.exec(text)?.[1])];
        if (piece && !refused.has(piece)) refused.set(piece, message);
      }
      if (!kept.some((each) => refused.has(each))) throw error;
    }
  }
}
