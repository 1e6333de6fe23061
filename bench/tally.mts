// The library of bench/ports/handles.c.
import { loadFunctions } from 'mathtable';
import { built } from './measure.mts';

type WithAsync<Operands extends unknown[]> = ((...operands: Operands) => number) & {
  readonly async: (...operands: Operands) => Promise<number>;
};

interface Functions {
  tally_open: () => object;
  tally_close: (tally: object) => void;
  new_tally_t: () => object;
  tally_add: WithAsync<[tally: object, n: number]>;
  tally_bytes: WithAsync<[tally: object, bytes: Uint8Array]>;
}

export const library = built('libtally.so', 'bench/ports/handles.c', '--free', 'tally_close');
export const tallies = loadFunctions<Functions>(library);
