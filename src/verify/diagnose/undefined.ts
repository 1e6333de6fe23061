// Asks an original once more about each kind of call that it has no answer to, so that it says why.
import { blockOf } from '../cases/batches';
import type { UndefinedGroup } from '../compare/undefined';
import type { Catalogue } from '../functions/catalogue';
import { lacksPlace } from '../implementations/fault';
import type { Implementation } from '../implementations/implementation';
import { asFault } from '../implementations/outcomes';

/** Each replay costs a process, and nobody reads more groups than this. */
const MOST_EXPLAINED = 30;

/** Gives each group's fault its details, which the sweep and a crash that was survived leave out. */
export async function explainUndefined(
  original: Implementation,
  catalogue: Catalogue,
  groups: readonly UndefinedGroup[],
): Promise<void> {
  const terse = groups.filter(({ fault }) => fault.detail === '' || lacksPlace(fault));
  await Promise.all(
    terse.slice(0, MOST_EXPLAINED).map(async (group) => {
      const again = asFault(
        (await original.run(blockOf(catalogue, [group.smallest]), 'replay')).at(0),
      );
      if (!again || again.kind === 'not asked') return;
      const detail = again.kind === 'no reply' ? 'called exit' : again.detail;
      if (detail) group.fault = { ...group.fault, detail };
    }),
  );
}
