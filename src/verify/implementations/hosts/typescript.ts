// Loads a TypeScript port. TypeScript itself resolves its imports and compiles each file, as under
// `isolatedModules`. jiti then runs the JavaScript, in either module system.
import {
  existsSync,
  mkdirSync,
  readFileSync,
  realpathSync,
  renameSync,
  writeFileSync,
} from 'node:fs';
import { SourceMap } from 'node:module';
import type { SourceMapPayload } from 'node:module';
import { dirname, join, normalize, relative } from 'node:path';
import { fileURLToPath, pathToFileURL } from 'node:url';
import type * as TypeScript from 'typescript';
import { saveCompiler, typescript } from './typescript-compiler';

export const TYPESCRIPT = /\.[cm]?tsx?$/i;

const projects = new Map<string, TypeScript.ParsedCommandLine | undefined>();

/** Listing a project's files walks its folders, so that is done only where there is a choice. */
function projectAt(config: string, listsFiles: boolean): TypeScript.ParsedCommandLine | undefined {
  const ts = typescript();
  const host = {
    ...ts.sys,
    ...(!listsFiles && { readDirectory: () => [] }),
    onUnRecoverableConfigFileDiagnostic: () => undefined,
  };
  const key = `${String(listsFiles)} ${config}`;
  if (!projects.has(key)) projects.set(key, ts.getParsedCommandLineOfConfigFile(config, {}, host));
  return projects.get(key);
}

/** That of the nearest tsconfig.json, unless one of its `references` lists the file, as in `tsc -b`. */
function projectOf(file: string): TypeScript.ParsedCommandLine | undefined {
  const ts = typescript();
  const config = ts.findConfigFile(dirname(file), existsSync);
  if (config === undefined) return undefined;
  const nearest = projectAt(config, false);
  const configs = new Set(nearest?.projectReferences?.map(ts.resolveProjectReferencePath));
  for (const each of configs) {
    const project = projectAt(each, true);
    if (project?.fileNames.some((name) => relative(name, file) === '')) return project;
    for (const reference of project?.projectReferences ?? [])
      configs.add(ts.resolveProjectReferencePath(reference));
  }
  return nearest;
}

/** The options of its project, apart from those that say how the output is loaded. */
function optionsFor(file: string): TypeScript.CompilerOptions {
  const ts = typescript();
  const theirs = projectOf(file)?.options ?? {};
  return {
    // Their target decides when class fields are set, though the output is for ours.
    useDefineForClassFields: (theirs.target ?? ts.ScriptTarget.ES2022) >= ts.ScriptTarget.ES2022,
    ...theirs,
    ...{ module: ts.ModuleKind.Preserve, moduleResolution: ts.ModuleResolutionKind.Bundler },
    ...{ target: ts.ScriptTarget.ES2022, allowJs: true, importHelpers: false },
    ...{ sourceMap: true, inlineSourceMap: false, verbatimModuleSyntax: false },
    removeComments: true,
  };
}

/** Writes out the path of each import that is the project's own. Packages are left to jiti. */
function withResolvedImports(source: string, file: string): string {
  const ts = typescript();
  const options = optionsFor(file);
  let resolved = source;
  const imports = ts
    .preProcessFile(source, true, true)
    .importedFiles.toSorted((a, b) => b.pos - a.pos);
  for (const { fileName, pos } of imports) {
    const { resolvedModule } = ts.resolveModuleName(fileName, file, options, ts.sys);
    const path = resolvedModule?.resolvedFileName.replace(/\.d\.([cm]?)ts$/, '.$1js');
    const start = source.indexOf(fileName, pos);
    if (!path || resolvedModule?.isExternalLibraryImport || !existsSync(path) || start > pos + 1)
      continue;
    const end = start + fileName.length;
    resolved = resolved.slice(0, start - 1) + JSON.stringify(path) + resolved.slice(end + 1);
  }
  return resolved;
}

/** For each file that was compiled in this process: where its lines came from. */
const sourceMaps = new Map<string, string>();

function compile(source: string, file: string): string {
  const ts = typescript();
  const options = { fileName: file, compilerOptions: optionsFor(file), reportDiagnostics: true };
  const output = ts.transpileModule(withResolvedImports(source, file), options);
  const { outputText, sourceMapText = '', diagnostics = [] } = output;
  const diagnostic = diagnostics.find((each) => each.file);
  if (diagnostic?.file) {
    const { line } = diagnostic.file.getLineAndCharacterOfPosition(diagnostic.start ?? 0);
    const message = ts.flattenDiagnosticMessageText(diagnostic.messageText, ' ');
    throw new SyntaxError(`${relative('.', file)}:${line + 1}: ${message}`);
  }
  sourceMaps.set(file, sourceMapText);
  saveCompiler();
  return outputText.replace(/\/\/# sourceMappingURL=.*\s*$/, '');
}

/** The line of a source that a line of its JavaScript came from. */
export function sourceLine(file: string, line: number): number {
  const text = sourceMaps.get(file);
  const entry = text
    ? new SourceMap(JSON.parse(text) as SourceMapPayload).findEntry(line - 1, Infinity)
    : {};
  return 'originalLine' in entry ? Number(entry.originalLine) + 1 : line;
}

// `await` would call an export named `then`, so the exports are put inside another object.
const WRAP_EXPORTS = '\n;module.exports = { port: module.exports };';

/** What may reach another file, or needs CommonJS. */
const NEEDS_LOADER = /\b(import|require|module|exports|__dirname|__filename|eval)\b|\bfrom ?['"]/;

/**
 * A port that is one ES module needs no jiti, which is slow to load. This gives the path of its
 * JavaScript then. Later hosts of the same run find that in the folder `cache`.
 */
export function asLoneModule(path: string, cache: string): string | undefined {
  const [output, source] = [join(cache, 'port.mjs'), realpathSync(path)];
  // The first host makes the folder, and leaves the file out if the port needs jiti.
  if (!existsSync(cache)) {
    const javaScript = compile(readFileSync(source, 'utf8').replace(/^\ufeff/, ''), source);
    mkdirSync(cache, { recursive: true });
    if (NEEDS_LOADER.test(javaScript)) return undefined;
    const draft = `${output}.${process.pid}`; // another host must see all of it or none
    writeFileSync(draft, `${javaScript}\n//# sourceURL=${pathToFileURL(source).href}`);
    renameSync(draft, output);
  }
  return existsSync(output) ? output : undefined;
}

export async function importTypeScript(path: string, cache: string): Promise<{ port: unknown }> {
  const { createJiti } = await import('jiti');
  const toCommonJs = createJiti(path, { fsCache: false, interopDefault: false });
  const root = fileURLToPath(toCommonJs.esmResolve(path));
  const jiti = createJiti(path, {
    fsCache: cache,
    interopDefault: false,
    tryNative: false,
    transform: (options) => {
      const { source, filename = path } = options;
      const javaScript = TYPESCRIPT.test(filename) ? compile(source, filename) : source;
      const code = toCommonJs.transform({ ...options, source: javaScript, ts: false });
      return { code: normalize(filename) === root ? code + WRAP_EXPORTS : code };
    },
  });
  return jiti.import(root);
}
