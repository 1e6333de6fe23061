/**
 * Seeded columns on which no row fails or overflows. That is the peers' best case, since all their
 * branches are predicted.
 */
export function column(position: number, rows: number): Int32Array {
  const values = new Int32Array(rows);
  const offset = position === 2 ? 70_000 : 0; // keeps x2 away from x1
  let state = position + 1;
  for (let row = 0; row < rows; row++) {
    state = (Math.imul(state, 1664525) + 1013904223) | 0;
    values[row] = (state >> 16) + offset;
  }
  return values;
}
