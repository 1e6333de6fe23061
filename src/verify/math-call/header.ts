// The names that an original's own mathtable.h gives its functions.
import type { Compiler } from '../../toolchain/compiler';
import { isSource } from '../../toolchain/inputs';

const ENUM =
  /enum\b[^{};]*\{([^{}]*)\}\s*mathfunctype_t\b|enum\s+(?:class\s+)?mathfunctype_t\b[^{};]*\{([^{}]*)\}/;

/** Stops at `MAX_FUNC_ID`, or at a value that is more than a number or an earlier name. */
function namesIn(members: string): Map<number, string> {
  const names = new Map<number, string>();
  const values = new Map<string, number>();
  let next = 0;
  for (const member of members.split(',')) {
    const [name = '', value] = member.split('=').map((part) => part.trim());
    const id =
      value === undefined
        ? next
        : (values.get(value) ?? Number(value.replace(/[()]|[ul]+$/gi, '')));
    if (!/^\w+$/.test(name) || name === 'MAX_FUNC_ID' || !Number.isInteger(id)) break;
    if (id >= 0 && !names.has(id)) names.set(id, name);
    values.set(name, id);
    next = id + 1;
  }
  return names;
}

/** Asks the preprocessor, since `-D` may decide what the header says. Empty without a compiler. */
export async function functionNames(
  compiler: Compiler,
  files: readonly string[],
): Promise<Map<number, string>> {
  const stub = compiler.workspace.write('names.c', '#include <mathtable.h>\n');
  for (const source of [...files.filter(isSource), stub]) {
    const text = await compiler.onSource(source, [], ['-E', '-P']).then(
      ({ output }) => output,
      () => '',
    );
    const match = ENUM.exec(text);
    if (match) return namesIn(match[1] ?? match[2] ?? '');
  }
  return new Map();
}
