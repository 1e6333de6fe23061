#include "stats.h"

#include <stdlib.h>
#include <string.h>

struct histogram {
  uint64_t counts[256];
  char title[32];
};

histogram_t *histogram_open(const char *title) {
  histogram_t *histogram = NULL;
  if (strlen(title) < sizeof histogram->title) histogram = calloc(1, sizeof *histogram);
  if (histogram) memcpy(histogram->title, title, strlen(title));
  return histogram;
}

void histogram_add(histogram_t *histogram, const uint8_t *data, size_t length) {
  for (size_t i = 0; i < length; i++) histogram->counts[data[i]]++;
}

uint64_t histogram_count(const histogram_t *histogram, uint8_t byte) {
  return histogram->counts[byte];
}

const char *histogram_title(const histogram_t *histogram) { return histogram->title; }

void histogram_close(histogram_t *histogram) { free(histogram); }

double mean_add(mean_t *mean, double value) { return (mean->sum += value) / ++mean->count; }
