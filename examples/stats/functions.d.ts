// Written by `mathtable build`, for loadFunctions<Functions>(…).

declare const struct: unique symbol;

/** A pointer to one of the C's structs. */
export interface Handle<Struct extends string> {
  readonly [struct]: Struct;
}

export interface Functions {
  /** `histogram_t *histogram_open(const char *title)`, where title is a string */
  readonly histogram_open: {
    (title: string): Handle<'histogram_t'> | null;
    readonly async: (title: string) => Promise<Handle<'histogram_t'> | null>;
  };
  /** `void histogram_add(histogram_t *histogram, const uint8_t *data, size_t length)`, where data has length elements */
  readonly histogram_add: {
    (histogram: Handle<'histogram_t'>, data: Uint8Array): void;
    readonly async: (histogram: Handle<'histogram_t'>, data: Uint8Array) => Promise<void>;
  };
  /** `uint64_t histogram_count(const histogram_t *histogram, uint8_t byte)` */
  readonly histogram_count: {
    (histogram: Handle<'histogram_t'>, byte: number): bigint;
    readonly async: (histogram: Handle<'histogram_t'>, byte: number) => Promise<bigint>;
  };
  /** `const char *histogram_title(const histogram_t *histogram)` */
  readonly histogram_title: {
    (histogram: Handle<'histogram_t'>): string | null;
    readonly async: (histogram: Handle<'histogram_t'>) => Promise<string | null>;
  };
  /** `void histogram_close(histogram_t *histogram)`, where histogram is freed */
  readonly histogram_close: {
    (histogram: Handle<'histogram_t'>): void;
    readonly async: (histogram: Handle<'histogram_t'>) => Promise<void>;
  };
  /** `double mean_add(mean_t *mean, double value)` */
  readonly mean_add: {
    (mean: Handle<'mean_t'>, value: number): number;
    readonly async: (mean: Handle<'mean_t'>, value: number) => Promise<number>;
  };
  /** A zeroed struct, which the garbage collector frees. */
  readonly new_histogram_t: {
    (): Handle<'histogram_t'>;
    readonly async: () => Promise<Handle<'histogram_t'>>;
  };
  /** A zeroed struct, which the garbage collector frees. */
  readonly new_mean_t: {
    (): Handle<'mean_t'>;
    readonly async: () => Promise<Handle<'mean_t'>>;
  };
}
