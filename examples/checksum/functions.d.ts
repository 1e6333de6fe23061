// Written by `mathtable build`, for loadFunctions<Functions>(…).

export interface Functions {
  /** `uint32_t checksum(uint32_t seed, const uint8_t *data, size_t length)`, where data has length elements */
  readonly checksum: {
    (seed: number, data: Uint8Array): number;
    readonly async: (seed: number, data: Uint8Array) => Promise<number>;
  };
}
