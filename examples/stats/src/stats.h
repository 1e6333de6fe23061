#ifndef STATS_H
#define STATS_H

#include <stddef.h>
#include <stdint.h>

/* Counts the bytes of a stream. The library makes one, and frees it. */
typedef struct histogram histogram_t;

histogram_t *histogram_open(const char *title); /* NULL if the title is too long */
void histogram_add(histogram_t *histogram, const uint8_t *data, size_t length);
uint64_t histogram_count(const histogram_t *histogram, uint8_t byte);
const char *histogram_title(const histogram_t *histogram);
void histogram_close(histogram_t *histogram);

/* A running mean. The caller makes one, which starts as zeros. */
typedef struct {
  double sum, count;
} mean_t;

double mean_add(mean_t *mean, double value);

#endif
