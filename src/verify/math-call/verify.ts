// Checks a math_call: a port of it, or the addon itself.
import { MathStatus } from '../../core/statuses';
import { MODES } from '../../core/types';
import type { OverflowMode } from '../../core/types';
import { symptomOf } from '../compare/judge';
import { OVERFLOW } from '../functions/call';
import type { Context, Implementation } from '../implementations/implementation';
import { loadAddon, referenceAnswer } from './reference';
import type { Sides } from '../implementations/sides';
import { differingClass } from '../report/hints';
import type { VerifyReport } from '../report/types';
import { compareSides } from '../run';
import type { VerifyCandidate } from '../types';
import { MathCallCauses } from './causes';
import { mergeReports } from './merge-reports';
import { openOracle, openPort } from './open';
import { MathCallPlan } from './plan';

type Oracle = Awaited<ReturnType<typeof openOracle>>;

/** The same port, which strikes out each mode that one of its answers to an overflow does not fit. */
function strikingOut(
  modes: Set<OverflowMode>,
  port: Implementation,
  { catalogue }: Oracle,
  strict: boolean,
): Implementation {
  const run: Implementation['run'] = async (calls, purpose) => {
    const outcomes = await port.run(calls, purpose);
    for (let row = 0; row < outcomes.count && modes.size > 0; row++) {
      for (const mode of catalogue.situationAt(calls, row) === OVERFLOW ? modes : [])
        if (symptomOf(referenceAnswer(calls, row, mode), outcomes.at(row), strict))
          modes.delete(mode);
    }
    return outcomes;
  };
  return { ...port, run };
}

async function check(
  { port, portArgs }: Pick<Sides, 'port' | 'portArgs'>,
  oracle: Oracle,
  context: Context,
): Promise<VerifyReport> {
  const { original, catalogue, selection } = oracle;
  const mode = context.overflow ?? 'wrap';
  const otherModes = new Set(original ? [] : MODES.filter((other) => other !== mode));
  const unselected = selection.catalogue.funcs.filter(
    (func) => context.all && !selection.funcs.includes(func),
  );
  const sides: Sides = {
    ...oracle,
    port: strikingOut(otherModes, port, oracle, context.strict),
    portArgs,
    statusNames: original ? undefined : MathStatus,
    plan: new MathCallPlan(context, oracle, port),
    publicNames: catalogue.funcs.map(({ name }) => name),
    requiredNames: [],
    notCompared: unselected.map(({ name }) => ({ name, reason: 'left out by --func' })),
    remarks: { notes: [], hints: [], doubts: [] },
  };
  const report = await compareSides(
    sides,
    context,
    (first) => new MathCallCauses(first, catalogue, mode, original !== undefined),
  );
  const agreeing = differingClass(report) === 'overflow' ? [...otherModes] : [];
  const hints = agreeing.map((other) => `Every case would agree with --overflow ${other}.`);
  return { ...report, hints: [...hints, ...report.hints] };
}

/** Single calls and each kernel are separate code, so each gets a run of its own in each mode. */
async function checkAddon(context: Context): Promise<VerifyReport> {
  const { overflow, against, onProgress } = context;
  const reports: VerifyReport[] = [];
  let [before, latest] = [0, 0];
  const progress = (done: number, total?: number): void =>
    onProgress?.((latest = before + done), total && before + total);
  for (const mode of overflow || against.length > 0 ? [overflow] : MODES) {
    const given = { ...context.given, overflow: mode };
    const own = { ...context, given, overflow: mode, onProgress: progress };
    const oracle = await openOracle(own, false); // the addon must not give its own right answers
    for (const port of loadAddon().addonParts(mode ?? 'wrap')) {
      const report = await check(
        { port: { ...port, name: 'the addon' }, portArgs: [] },
        oracle,
        own,
      );
      const checks = [{ name: port.name, overflow: mode ?? 'wrap' }];
      const failures = report.failures.map((each) => ({ ...each, check: port.name }));
      reports.push({ ...report, checks, failures });
      before = latest;
    }
  }
  return mergeReports(reports);
}

export async function verifyMathCall(
  candidate: VerifyCandidate | undefined,
  context: Context,
): Promise<VerifyReport> {
  // A math_call has only `int`s, and nothing that could be called before it.
  const { size, init, sameBits, tolerance, ok, written, samples } = context;
  const flags = { size, init, 'same-bits': sameBits, tolerance, ok, written, samples };
  const [flag] = Object.entries(flags).find(([, value]) => [value].flat().some(Boolean)) ?? [];
  if (flag)
    throw new Error(
      `--${flag} is only for plain functions: give their C, without a math_call, with --against`,
    );
  if (candidate === undefined) return checkAddon(context);
  const [port, oracle] = await Promise.all([
    openPort(candidate, context),
    openOracle(context, true),
  ]);
  return check(port, oracle, context);
}
