// mathtable.c as someone else's library, loaded both by loadTable and by koffi.
import koffi from 'koffi';
import { loadTable } from 'mathtable';
import { sharedLibrary } from './measure.mts';

export const libraryPath = sharedLibrary('libmathtable.so', 'native/mathtable.c');
export const loaded = loadTable(libraryPath);

type Foreign = (func: number, arg: unknown, res: unknown) => number;
export const foreign = koffi
  .load(libraryPath)
  .func('int math_call(int func, void *arg, void *res)') as Foreign;

// Raw addresses of preallocated buffers are koffi's fastest way in.
export const foreignArg = new Int32Array(new ArrayBuffer(20));
export const foreignRes = new Int32Array(new ArrayBuffer(4));
export const [argAddress, resAddress] = [koffi.address(foreignArg), koffi.address(foreignRes)];
