// Asks an original once more about each kind of call that it has no answer to, so that it says why.
import { blockOf } from '../cases/batches';
import type { UndefinedGroup } from '../compare/undefined';
import type { Catalogue } from '../functions/catalogue';
import type { Implementation } from '../implementations/implementation';

/** Each costs a process, and a reader stops well before. */
const MOST_EXPLAINED = 30;

/** These have said all that they can, and a hang is not worth a second wait. */
const COMPLETE =
  /runtime error|^reached |^was stopped |^uses operands|without optimisation|did not answer|without writing/;

/** What went wrong, and where, for each group. */
export function explainUndefined(
  original: Implementation,
  catalogue: Catalogue,
  groups: readonly UndefinedGroup[],
): Promise<string[]> {
  return Promise.all(
    groups.map(async ({ smallest, fault }, i) => {
      const isKnown =
        i >= MOST_EXPLAINED ||
        COMPLETE.test(fault.detail) ||
        (fault.kind === 'misfit' && fault.detail !== '');
      const again = isKnown
        ? undefined
        : (await original.run(blockOf(catalogue, [smallest]), 'replay')).at(0);
      const { kind, detail } =
        typeof again === 'object' && again.kind !== 'refusal' && again.kind !== 'not asked'
          ? again
          : fault;
      return kind === 'misfit'
        ? `returned ${detail}`
        : kind === 'no reply'
          ? 'called exit'
          : detail || kind;
    }),
  );
}
