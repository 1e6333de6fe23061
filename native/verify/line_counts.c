/* Linked into a library that is built with --coverage, whose own functions are hidden in it. */
void __gcov_dump(void);
void __gcov_reset(void);

/* Adds the counts to those in the files, or drops them. */
void mathtable_line_counts(int keeps) {
  if (keeps) __gcov_dump();
  __gcov_reset();
}
