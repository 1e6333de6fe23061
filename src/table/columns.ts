// Which column holds what.

export const COLUMNS: readonly string[] = ['func', 'a', 'b', 'c', 'd', 'result'];

const OTHER_FUNC_NAMES = ['function', 'fn', 'op', 'operation'];
const OTHER_OPERAND_NAMES = [
  ['x1', 'y1', 'x2', 'y2'],
  ['arg1', 'arg2', 'arg3', 'arg4'],
];

/** Where each column is; -1 if the table lacks it. */
export interface Layout {
  readonly hasHeader: boolean;
  readonly names: readonly string[];
  /** For each position, the one of `COLUMNS` that it is, or else its name in lower case. */
  readonly roles: readonly string[];
  readonly func: number;
  readonly operands: readonly [number, number, number, number];
  readonly result: number;
  readonly others: readonly number[];
}

/** Other names count only where the usual ones are absent. Beside them, they are carried through. */
export function rolesOf(names: readonly string[]): string[] {
  const keys = names.map((name) => name.trim().toLowerCase());
  const lacksOperands = !keys.includes('a') && !keys.includes('b');
  const operands =
    OTHER_OPERAND_NAMES.find(([first = '']) => lacksOperands && keys.includes(first)) ?? [];
  const funcs = keys.includes('func') ? [] : OTHER_FUNC_NAMES;
  return keys.map((key) =>
    funcs.includes(key)
      ? 'func'
      : operands.includes(key)
        ? (COLUMNS[operands.indexOf(key) + 1] as string)
        : key,
  );
}

export function isHeader(names: readonly string[]): boolean {
  const roles = rolesOf(names);
  return roles.includes('func') && (roles.includes('a') || roles.includes('b'));
}

export function columnLabel(roles: readonly string[], position: number): string {
  const role = roles[position] ?? '';
  return `column ${position + 1}${COLUMNS.includes(role) ? ` (${role})` : ''}`;
}

/**
 * `width` is how many columns the first rows use: one without a name counts only if they do.
 * `fail` takes a cause, and the column if there is one.
 */
export function layoutOf(
  header: readonly string[] | undefined,
  width: number,
  fail: (cause: string, column?: string) => never,
): Layout {
  const named = (header ?? COLUMNS).findLastIndex((name) => name.trim() !== '') + 1;
  const length = Math.max(named, Math.min(width, header?.length ?? Infinity));
  const names = Array.from(
    { length },
    (_, i) => (header ?? COLUMNS)[i]?.trim() || `column ${i + 1}`,
  );
  const roles = rolesOf(names);
  const find = (role: string, required = false): number => {
    const [position, last] = [roles.indexOf(role), roles.lastIndexOf(role)];
    if (last !== position) fail('appears twice', columnLabel(roles, last));
    return position >= 0 || !required ? position : fail(`the header has no column named ${role}`);
  };
  return {
    hasHeader: header !== undefined,
    names,
    roles,
    func: find('func'),
    operands: [find('a', true), find('b', true), find('c'), find('d')],
    result: find('result'),
    others: roles.flatMap((role, position) => (COLUMNS.includes(role) ? [] : [position])),
  };
}
