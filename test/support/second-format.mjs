// A library as `mathtable build` made them under the mark `mathtable functions 2`. Users still have
// such files, so this text must not follow changes in src/ or native/.
import { join } from 'node:path';
import { scratch, succeed } from './run.mjs';

const SIGNATURES = [
  {
    name: 'weigh',
    operands: [
      { name: 'bytes', type: 'uint8', array: { isConst: true, length: 'n', isGuessed: true } },
      { name: 'n', type: 'uint64', lengthOf: 'bytes' },
      { name: 'weight', type: 'float64' },
    ],
    result: 'float64',
    prototype: 'double weigh(const uint8_t *bytes, size_t n, double weight)',
  },
];

const SOURCE = `#include <stddef.h>
typedef struct { unsigned char *data; size_t length; } span_t;
typedef struct { size_t row, end; double *results; const void *columns[16]; size_t masks[16]; } rows_t;

void mathtable_entry_0(rows_t *rows) {
  for (size_t at = rows->row; at < rows->end; at++) {
    const span_t bytes = ((const span_t *)rows->columns[0])[at & rows->masks[0]];
    double sum = 0;
    for (size_t i = 0; i < bytes.length; i++) sum += bytes.data[i];
    rows->results[at] = sum * ((const double *)rows->columns[1])[at & rows->masks[1]];
  }
}

const char mathtable_signatures[] = ${JSON.stringify(`mathtable functions 2:${JSON.stringify(SIGNATURES)}`)};`;

export function secondFormatLibrary() {
  const cwd = scratch({ 'old.c': SOURCE });
  succeed('cc', ['-shared', '-fPIC', 'old.c', '-o', 'old.so'], { cwd });
  return join(cwd, 'old.so');
}
