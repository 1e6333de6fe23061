import { join } from 'node:path';
import { CLI, root, scratch, succeed } from './run.mjs';

export const LEGACY = join(root, 'examples', 'legacy');
export const LEGACY_SOURCES = ['table.c', 'ops.c'].map((name) => join(LEGACY, 'src', name));
export const LEGACY_FLAGS = ['-I', join(LEGACY, 'include'), '-D', 'ROUND=1'];

const careless = join(root, 'test', 'native', 'careless.c');
const WIDE_FLAGS = [
  '--size=split.out=4',
  '--size=copy.to=n',
  '--size=step.state=1',
  '--init=fill_squares',
];
export const TABLES = {
  legacy: [...LEGACY_SOURCES, ...LEGACY_FLAGS],
  careless: [careless],
  plain: [join(root, 'test', 'native', 'plain.c')],
  wide: [join(root, 'test', 'native', 'wide.c'), ...WIDE_FLAGS],
  handles: [
    join(root, 'test', 'native', 'handles.c'),
    '--free=box_close',
    '--free=box_grow',
    '--free=box_merge.part',
  ],
  otherHandles: [join(root, 'test', 'native', 'handles.c'), '--func=box_value'],
  other: [careless, '-DMARK=2'],
};

/** Where there is no compiler, as under Wine, this folder has the tables already built. */
export const PREBUILT_TABLES = process.env.MATHTABLE_TEST_TABLES;

export function buildTable(name, folder, env) {
  const output = join(folder, name, 'table.bin'); // the same name for all, on purpose
  succeed(process.execPath, [CLI, 'build', ...TABLES[name], '-o', output], { env });
  return output;
}

const built = {};

export const tablePath = (name) =>
  PREBUILT_TABLES
    ? join(PREBUILT_TABLES, name, 'table.bin')
    : (built[name] ??= buildTable(name, scratch()));
