// All that the steps of one run share.
import type { Catalogue } from '../functions/catalogue';
import type { Func } from '../functions/func';
import type { Budget } from '../implementations/budget';
import type { Meter } from '../implementations/implementation';
import type { Sides } from '../implementations/sides';
import type { Settings } from '../options';
import type { Rules } from './judge';
import type { Scoreboard } from './scoreboard';

export interface Comparison extends Sides {
  readonly settings: Settings;
  readonly catalogue: Catalogue;
  readonly rules: Rules;
  readonly budget: Budget;
  readonly scoreboard: Scoreboard;
  /** Set if the original's lines are being counted. */
  readonly meter: Meter | undefined;
}

/** Whether the original broke down so often in this function that it is asked no more. */
export const isGivenUp = ({ original }: Comparison, func: Func): boolean =>
  original?.givenUp.has(func) ?? false;
