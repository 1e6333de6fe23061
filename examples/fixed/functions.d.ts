// Written by `mathtable build`, for loadFunctions<Functions>(…).

export interface Functions {
  /** `fixed_t fixed_mul(fixed_t a, fixed_t b)` */
  readonly fixed_mul: {
    (a: number, b: number): number;
    readonly async: (a: number, b: number) => Promise<number>;
    readonly batch: (
      a: Int32Array | readonly number[] | number,
      b: Int32Array | readonly number[] | number,
      options?: { readonly out?: Int32Array | undefined; readonly threads?: number | undefined },
    ) => Int32Array;
  };
  /** `uint8_t fixed_to_byte(fixed_t x)` */
  readonly fixed_to_byte: {
    (x: number): number;
    readonly async: (x: number) => Promise<number>;
    readonly batch: (
      x: Int32Array | readonly number[] | number,
      options?: { readonly out?: Uint8Array | undefined; readonly threads?: number | undefined },
    ) => Uint8Array;
  };
  /** `fixed_t fixed_from_byte(uint8_t byte)` */
  readonly fixed_from_byte: {
    (byte: number): number;
    readonly async: (byte: number) => Promise<number>;
    readonly batch: (
      byte: Uint8Array | readonly number[] | number,
      options?: { readonly out?: Int32Array | undefined; readonly threads?: number | undefined },
    ) => Int32Array;
  };
}
