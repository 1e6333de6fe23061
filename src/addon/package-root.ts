// This file imports nothing, so that it can speak before a bundler's stand-in for `require` fails.

if (typeof __filename === 'undefined' || !__filename.endsWith('package-root.js')) {
  throw new Error(
    'mathtable was bundled, so it cannot find its native addon. Leave it out of the bundle ' +
      "(esbuild: --external:mathtable; webpack: externals; Vite and Rollup: external), or import 'mathtable/reference'.",
  );
}

export const PACKAGE_ROOT = __dirname.replace(/[\\/]dist[\\/]addon$/, '');
