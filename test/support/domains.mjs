import { require } from './api.mjs';

const { Catalogue } = require('./dist/verify/functions/catalogue.js');
const { operandsOf } = require('./dist/verify/functions/func.js');
const { withRanges } = require('./dist/verify/functions/ranges.js');

/** `int8` is a number, `int8[]` an array with a length of its own, `int8[4]` one of four, and `text` is text. */
function parametersOf(type, k) {
  const name = 'abcd'[k];
  const [, element, length] = /^(\w+)(?:\[(\d*)\])?$/.exec(type);
  if (type === 'text') return { name, type: 'uint8', array: { isConst: true } };
  if (length === undefined) return { name, type };
  if (length) return { name, type: element, array: { isConst: true, length: Number(length) } };
  return [
    { name, type: element, array: { isConst: true, length: `${name}_length` } },
    { name: `${name}_length`, type: 'uint32', lengthOf: name },
  ];
}

/** A catalogue of one function `f`, whose operands `a`, `b` and so on have these types. */
export function catalogueOf(types, { ranges = [], enumerators = [], result = 'int32' } = {}) {
  const signature = { name: 'f', operands: types.flatMap(parametersOf), result };
  const operands = operandsOf(signature, [result, { enumerators }]);
  const func = {
    id: 0,
    name: 'f',
    signature,
    operands,
    fixedColumns: [],
    variables: [],
    portState: [],
  };
  return withRanges(new Catalogue([func]), ranges);
}
