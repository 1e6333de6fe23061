// The commands and their flags.
import { Command, CommanderError, InvalidArgumentError, Option } from 'commander';
import { VERSION } from '../addon/binary';
import { FUNC_NAMES, FUNCTIONS } from '../core/functions';
import { MODES } from '../core/types';
import type { OverflowMode } from '../core/types';
import type { VerifyOptions } from '../verify/types';
import type { BuildFlags } from './build';
import { load } from './load';
import { print, warn } from './output';
import type { VerifyFlags } from './verify';

interface ModeFlag {
  readonly overflow?: OverflowMode;
}

function number(text: string): number {
  if (!/^-?\d*\.?\d+(e\d+)?$/i.test(text)) throw new InvalidArgumentError('It is not a number.');
  return Number(text);
}

function collect(value: string, earlier: readonly string[] = []): string[] {
  return [...earlier, value];
}

function examples(...lines: string[]): string {
  return `\nExamples:\n${lines.map((line) => `  mathtable ${line}`).join('\n')}`;
}

/** Held back, so that it is printed with the same care as any other output. */
let help = '';

const program = new Command('mathtable')
  .description(
    'Calls the C of mathtable.h, and checks it against a TypeScript reference. ' +
      'It also builds your own C for calling from TypeScript, and checks ports of it.',
  )
  .configureOutput({ writeOut: (text) => (help += text) })
  .version(VERSION)
  .exitOverride()
  .addHelpText(
    'after',
    examples(
      'call slope 0 0 2 -7',
      'run calls.csv > results.csv',
      'verify',
      'build checksum.c -o checksum.so --types functions.d.ts',
      'verify checksum.ts --against checksum.c',
    ) +
      '\n\nExit codes: 0 done, or all agree; 1 C refused the call, or a difference was found;' +
      '\n2 wrong usage, unreadable input, or the check could not run.',
  );

function withMode(usage: string, description: string): Command {
  const meaning = 'what becomes of a result outside int32; wrap by default';
  const overflow = new Option('--overflow <mode>', meaning).choices(MODES);
  return program.command(usage).description(description).addOption(overflow);
}

function withCompiler(command: Command): Command {
  return command
    .option('-I, --include <folder>', 'look for headers here (repeatable)', collect)
    .option('-D, --define <macro>', 'define a macro, such as ROUND=1 (repeatable)', collect);
}

function withPlainFunctions(command: Command): Command {
  return command
    .option(
      '--size <size>',
      "a pointer's length in elements, as in out=4, out=n or s=text (repeatable)",
      collect,
    )
    .option(
      '--init <name>',
      'call this C function first, as to fill a table (repeatable)',
      collect,
    );
}

function withCases(usage: string, description: string): Command {
  return withCompiler(withMode(usage, description))
    .option(
      '--against <file>',
      'take the right answers from this implementation (repeatable)',
      collect,
    )
    .option('--cases <n>', 'how many cases to generate, on top of the fixed ones', number)
    .option('--seed <n>', 'the seed of the generated cases; fixed by default', number)
    .option(
      '--func <name>',
      "keep only this function; C_NAME=path names the port's (repeatable)",
      collect,
    )
    .option('--range <range>', 'narrow an operand, as in rotate.count=1..31 (repeatable)', collect)
    .option('--skip <class>', 'leave out ordinary, overflow or invalid cases (repeatable)', collect)
    .option('--case <call>', 'only this call, such as "MULT 46341 46341" (repeatable)', collect);
}

const ENCODING = [
  '--encoding <name>',
  'read CSV files in this encoding, such as windows-1251',
] as const;

const CALLS = FUNCTIONS.map(({ operands }, id) => [FUNC_NAMES[id], ...operands].join(' '));

withMode('call <func> <operands...>', `make one call: ${CALLS.join(', ')}`)
  .allowUnknownOption() // so that an operand such as -0x7f needs no `--`
  .addHelpText('after', examples('call slope 0 0 2 -7', 'call mult 65536 65536 --overflow error'))
  .action((func: string, operands: string[], { overflow = 'wrap' }: ModeFlag) => {
    const words = [func, ...operands];
    const unknown = words.find((word) => /^--?[a-z]/i.test(word));
    if (unknown !== undefined) throw new Error(`unknown option '${unknown}'`);
    return load.call().call(words, overflow);
  });

withMode('run [file]', 'fill in the results in a CSV file of calls, or in standard input')
  .option(...ENCODING)
  .addHelpText(
    'after',
    '\nA CSV file has the columns func,a,b,c,d,result, as in ADD,2,3 or SLOPE,0,0,2,-7.\n' +
      examples('run calls.csv > results.csv', 'run --overflow saturate < calls.tsv'),
  )
  .action(
    (file: string | undefined, { overflow = 'wrap', encoding }: ModeFlag & { encoding?: string }) =>
      load.run().run(file ?? '-', overflow, encoding),
  );

const verifyCommand = withPlainFunctions(
  withCases('verify [files...]', 'check the addon against the reference, or a port against its C'),
)
  .option('--ok <results>', 'the results that mean success, as in 0.. or f=0 (repeatable)', collect)
  .option(
    '--written <pointer>',
    'the result counts the elements written there (repeatable)',
    collect,
  )
  .option('--samples <path>', 'start from this file or folder of real input (repeatable)', collect)
  .option('--calls <file>', 'start from these calls too, one on each line (repeatable)', collect)
  .option(
    '--min-coverage <percent>',
    "give no pass unless this share of each function's lines ran",
    number,
  )
  .option('--lcov <file>', 'also write which lines of the C ran, in the format of LCOV')
  .option('--all', 'give no pass unless every function of the C was compared')
  .option('--same-bits', 'let an integer result have the other sign, if its bits are the same')
  .option('--tolerance <error>', 'let floats differ by this much, as in 2ulp or 1e-6')
  .option('--exec <command>', 'check a program that speaks the line protocol')
  .option('--strict', 'also compare statuses and, for C, the handling of pointers and argc')
  .option('--sweep <n>', 'how many more seeded calls to make of each function', number)
  .option('--exhaustive', 'run every input of each function')
  .option(...ENCODING)
  .option('--timeout <seconds>', 'the longest wait for one call; 10 by default', number)
  .option('--json', 'print the report as JSON')
  .option('--junit <file>', 'also write the report as JUnit XML')
  .addHelpText(
    'after',
    examples(
      'verify                             the addon, against the reference',
      'verify hash.ts --against hash.c    plain C functions, matched by name',
      'verify unpack.ts --against unpack.c --ok 0.. --samples files/',
      'verify port.c                      a math_call in C, C++ or Rust, or compiled code',
      'verify port.ts                     a module that exports mathCall(id, arg)',
      'verify port.py                     a file that defines math_call(func, args)',
      'verify port.ts --against table.c   with the right answers from your own math_call',
      'verify --exec ./port               reads "<id> <argc> <operand>...", prints "<status> <result>"',
      'verify results.csv                 recorded results',
    ) + '\n\nThe port runs with your own rights.',
  )
  .action((files: string[], flags: VerifyFlags) => load.verify().verify(files, flags));

withPlainFunctions(withCompiler(program.command('build <files...>')))
  .description(
    'make a library for loadTable or loadFunctions from C or C++ sources, objects and archives',
  )
  .option('-o, --output <file>', 'where to put it; by default, named after the first file')
  .option('--func <name>', 'of plain functions, take only this one (repeatable)', collect)
  .option(
    '--free <name>',
    'a function that frees its handle, as FUNC or FUNC.OPERAND (repeatable)',
    collect,
  )
  .option('--glue <file>', 'write one C file, with which any other build makes the library')
  .option('--types <file>', "write the plain functions' TypeScript interface there")
  .addHelpText(
    'after',
    '\nCC, CXX, CFLAGS, CXXFLAGS and LDFLAGS are honoured.\n' +
      examples(
        'build src/table.c src/ops.c -I include -D ROUND=1 -o legacy.so',
        'build fixed.c -o fixed.so --types fixed.d.ts',
        'build src/tally.c --free tally_close --glue glue.c',
      ),
  )
  .action((files: string[], flags: BuildFlags) => load.build().build(files, flags));

withCases('cases', "print the verifier's cases as CSV, with the expected results")
  .addHelpText('after', examples('cases > cases.csv', 'cases --func slope --skip overflow'))
  .action((flags: VerifyOptions) => load.cases().cases(flags));

program
  .command('info')
  .description('show the version, binary and kernel, for bug reports')
  .action(() => load.info().info());

// The last value of such a flag wins. Scripts may rely on that, so a second one is no error.
for (const command of program.commands) {
  for (const option of command.options.filter(
    ({ required, parseArg }) => required && parseArg !== collect,
  )) {
    let earlier: string | undefined;
    command.on(`option:${option.name()}`, (value: string) => {
      if ((earlier ?? value) !== value)
        warn(
          `${option.long ?? ''} takes one value, so ${value} takes the place of ${earlier ?? ''}`,
        );
      earlier = value;
    });
  }
}

export async function runProgram(): Promise<void> {
  try {
    await program.parseAsync();
  } catch (error) {
    if (!(error instanceof CommanderError)) throw error;
    process.exitCode = error.exitCode === 0 ? 0 : 2; // it has printed its own message
    await print(help);
    const flags: VerifyFlags = verifyCommand.opts();
    if (flags.junit && error.exitCode !== 0)
      load.verify().saveNoVerdict(
        verifyCommand.args.filter((word) => !word.startsWith('-')),
        flags,
        error.message,
      );
  }
}
