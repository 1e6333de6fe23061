// Compiled beside two interfaces that `build --types` writes for test/native/handles.c, and never run.
import type { Functions, Handle } from './handles.js';
import type { Functions as Others } from './others.js';

export function accepted(f: Functions): unknown[] {
  const box: Handle<'box_t'> = f.box_open(1) ?? f.new_box();
  const name: string | null = f.box_name(box);
  const later: Promise<number> = f.box_append.async(box, 1);
  return [name, later, f.cell_next(f.new_cell_t()), f.keep(1)];
}

export function refused(f: Functions, others: Others): unknown[] {
  return [
    // @ts-expect-error a result may be null
    f.box_value(f.box_open(1)),
    // @ts-expect-error text too
    f.version().length,
    // @ts-expect-error another struct
    f.box_value(f.new_cell_t()),
    // @ts-expect-error another library
    f.box_value(others.new_box_t()),
    // @ts-expect-error no handle
    f.box_value.async({}),
  ];
}
