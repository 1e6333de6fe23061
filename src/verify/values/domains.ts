// The domain of each operand of a signature. To add a kind of type, add its domain here.
import { isText } from '../../core/signature';
import type { Parameter, Signature } from '../../core/signature';
import { TYPES } from '../../core/value-types';
import type { ValueType } from '../../core/value-types';
import { Arrays } from './arrays';
import { Characters } from './characters';
import type { Domain } from './domain';
import { Enumerators } from './enumerators';
import { Floats } from './floats';
import { Integers } from './integers';
import type { Numbers } from './numbers';
import { LONGEST_ARRAY, USUAL_MOST } from './sequences';
import { Text } from './text';

/** A domain is slow to make, and thousands of operands may have one type. */
const byType = new Map<ValueType, Numbers>();

/** Every value of a type. */
export function numbersOf(type: ValueType): Numbers {
  if (!byType.has(type)) byType.set(type, new (type.kind === 'float' ? Floats : Integers)(type));
  return byType.get(type) as Numbers;
}

export function domainOf(
  { operands }: Signature,
  parameter: Parameter,
  enumerators: readonly bigint[] = [],
): Domain {
  const { type, array } = parameter;
  const all = numbersOf(TYPES[type]);
  const numbers = enumerators.length > 0 ? new Enumerators(all, enumerators) : all;
  if (!array) return numbers;
  if (isText(parameter))
    return new Text(new Characters(), { least: 0, most: USUAL_MOST, limit: Infinity });
  const { length } = array;
  if (typeof length === 'number')
    return new Arrays(numbers, { least: length, most: length, limit: undefined });
  const limit = Number(TYPES[operands.find(({ name }) => name === length)?.type ?? 'int32'].max);
  return new Arrays(numbers, { least: 0, most: Math.min(LONGEST_ARRAY, limit), limit });
}
