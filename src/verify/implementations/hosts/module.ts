// Loads a JavaScript or TypeScript port, and finds its functions.
import { spawnSync } from 'node:child_process';
import { relative, sep } from 'node:path';
import { fileURLToPath, pathToFileURL } from 'node:url';
import { PACKAGE_ROOT } from '../../../addon/package-root';
import { attempt } from '../../../core/attempt';
import type { Export } from '../../functions/exports';
import { asLoneModule, importTypeScript, sourceLine, TYPESCRIPT } from './typescript';

const STACK_FRAME = /(?:^|\(|at (?:async )?)((?:file:|\/|[A-Z]:[\\/]).*?):(\d+)(?::\d+\)?)?$/gm;
const TOKEN =
  /\/\*[^]*?\*\/|\/\/.*|"(?:\\.|[^"\\])*"|'(?:\\.|[^'\\])*'|`[^`]*`|=>|\.\.\.|[\w$]+|\S/g;

type Members = Record<string, unknown>;
export type AnyFunction = (...args: unknown[]) => unknown;

/** A function, and the object that it is a member of. */
type Found = Readonly<{ owner: unknown; value: AnyFunction }>;

/** The module is wrapped, since a promise would call an export that is named `then`. */
export async function importPort(path: string, cache: string): Promise<{ port: Members }> {
  const native = TYPESCRIPT.test(path) ? asLoneModule(path, cache) : path;
  const wrapper = `export * as port from ${JSON.stringify(pathToFileURL(native ?? path).href)}`;
  const loading = native
    ? import(`data:text/javascript,${encodeURIComponent(wrapper)}`)
    : importTypeScript(path, cache);
  return { port: Object(((await loading) as Members).port) as Members };
}

/** Where a name is looked for: the exports, the default export, and that under its own name. */
function scopesOf(module: Members): Members[] {
  const main = module.default ?? module;
  return [module, Object(main) as Members, typeof main === 'function' ? { [main.name]: main } : {}];
}

function member(owner: unknown, name: string): unknown {
  const read = (from: unknown): unknown => attempt(() => (Object(from) as Members)[name]); // a function's `caller` throws
  const value = read(owner);
  const isInherited = value === read(Function.prototype) || value === read(Object.prototype);
  return isInherited || name === 'constructor' ? undefined : value;
}

export function functionAt(module: Members, path: readonly string[]): Found | undefined {
  for (const scope of scopesOf(module)) {
    const owner = path.slice(0, -1).reduce(member, scope);
    const value = member(owner, path.at(-1) ?? '');
    if (typeof value === 'function') return { owner, value: value as AnyFunction };
  }
  return undefined;
}

/** Which parameters a function declares. Its `length` leaves out those with defaults. */
function parametersOf(target: AnyFunction): Omit<Export, 'name'> {
  const text = Function.prototype.toString.call(target);
  const required = target.length;
  if (/^class\b(?!\s*\()/.test(text)) return { flaw: 'is a class' };
  if (text.includes('[native code]')) return { required, hasRest: true };
  const parameters: string[] = [];
  let [depth, isNext, last] = [0, true, ''];
  for (const [token] of text.matchAll(TOKEN)) {
    if (/^\/[*/]/.test(token)) continue;
    if (depth === 0 && token === '=>') return { parameters: [last], required };
    if (')]}'.includes(token) && --depth === 0 && token === ')') break;
    if (depth === 1 && isNext) parameters.push(token);
    if (depth === 1) isNext = token === ',';
    if ('([{'.includes(token)) depth++;
    last = token;
  }
  const hasRest = parameters.includes('...') || /\barguments\b/.test(text);
  return { parameters: parameters.filter((name) => name !== '...'), required, hasRest };
}

/** The module's functions, with those one level down, as `codec.encode`, and those that were asked for. */
export function exportsOf(module: Members, asked: readonly (readonly string[])[]): Export[] {
  const namesIn = (scope: unknown): string[] => {
    if (Object(scope) !== scope || ArrayBuffer.isView(scope) || Array.isArray(scope)) return [];
    return [scope, Object.getPrototypeOf(scope) ?? {}].flatMap(Object.getOwnPropertyNames);
  };
  const paths = scopesOf(module).flatMap((scope) =>
    namesIn(scope)
      .filter((name) => !/^(default|__proto__|prototype)$/.test(name))
      .flatMap((name) => [[name], ...namesIn(member(scope, name)).map((inner) => [name, inner])]),
  );
  const byName = new Map(
    [...paths, ...asked].map((path) => [path.join('.'), functionAt(module, path)]),
  );
  return [...byName].flatMap(([name, found]) =>
    found ? { name, ...parametersOf(found.value) } : [],
  );
}

/** Node tells where a module's syntax is wrong only when the error ends the process. */
function placeOfSyntaxError(path: string): string | undefined {
  const script = `import ${JSON.stringify(pathToFileURL(path).href)}; process.exit();`;
  return spawnSync(process.execPath, ['--input-type=module', '-e', script], { encoding: 'utf8' })
    .stderr;
}

/** The error, after the file and line of the port's own code that it came from. */
export function loadFailure(path: string, error: unknown): string {
  const placeIn = (text = ''): string | undefined => {
    for (const [, file = '', line] of text.matchAll(STACK_FRAME)) {
      const plain = file.startsWith('file:') ? fileURLToPath(file) : file;
      const isLoader =
        plain.startsWith(`${PACKAGE_ROOT}${sep}dist`) || /node_modules.jiti|\[eval/.test(plain);
      if (!isLoader) return `${relative('.', plain)}:${sourceLine(plain, Number(line))}: `;
    }
    return undefined;
  };
  const isUnplaced = error instanceof SyntaxError && !TYPESCRIPT.test(path);
  const place =
    placeIn((Object(error) as Error).stack) ??
    (isUnplaced ? placeIn(placeOfSyntaxError(path)) : '');
  return `${place ?? ''}${String(error)}`;
}
