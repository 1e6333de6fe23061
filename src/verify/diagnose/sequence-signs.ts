// Causes that fit functions of arrays and text. They show in which operands go wrong.
import type { Question } from '../compare/answer-key';
import { isScalar } from '../values/domain';
import { isCommon, past } from './evidence';
import type { Sign } from './evidence';

const hasHighByte = ({ args }: Question): boolean =>
  args.some((each) => each instanceof Uint8Array && each.some((byte) => byte > 127));

const hasText =
  (pattern: RegExp) =>
  ({ args }: Question): boolean =>
    args.some((each) => typeof each === 'string' && pattern.test(each));

const hasEmpty = ({ args }: Question): boolean =>
  args.some((each) => !isScalar(each) && each.length === 0);

export const SEQUENCE_SIGNS: readonly Sign[] = [
  past('differs only on the empty input', hasEmpty, () => true),
  past(
    'differs only beyond ASCII, on characters that take two units of UTF-16',
    hasText(/[^\0-\uffff]/u),
    (evidence) => isCommon(evidence) && evidence.language === 'typescript',
  ),
  past('differs only beyond ASCII, where C sees the bytes of UTF-8', hasText(/\P{ASCII}/u)),
  past('differs only on bytes above 127', hasHighByte),
];
