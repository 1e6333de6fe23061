declare module 'node-gyp-build' {
  const nodeGypBuild: {
    /** The binary that it would load for the package in `root`. Throws if there is none. */
    path(root: string): string;
  };
  export = nodeGypBuild;
}
