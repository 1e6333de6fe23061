// Each command's code loads only when it runs. That keeps start-up short, and `--help` working when
// the addon is broken.

/* eslint-disable @typescript-eslint/no-require-imports -- `import()` would start the ES module loader */
export const load = {
  call: () => require('./call') as typeof import('./call'),
  run: () => require('./run') as typeof import('./run'),
  cases: () => require('./cases') as typeof import('./cases'),
  verify: () => require('./verify') as typeof import('./verify'),
  build: () => require('./build') as typeof import('./build'),
  info: () => require('./info') as typeof import('./info'),
};
