import assert from 'node:assert/strict';
import { test } from 'node:test';
import { stats } from './index.mjs';

await test('a histogram counts a stream, until it is closed', async () => {
  const histogram = stats.histogram_open('café');
  assert.ok(histogram);
  stats.histogram_add(histogram, Uint8Array.of(7, 7, 8));
  await stats.histogram_add.async(histogram, new Uint8Array(1000).fill(7));
  assert.equal(stats.histogram_count(histogram, 7), 1002n);
  assert.equal(stats.histogram_title(histogram), 'café');
  stats.histogram_close(histogram);
  assert.throws(() => stats.histogram_count(histogram, 7), TypeError);
});

await test('a title that is too long gives no histogram', () => {
  assert.equal(stats.histogram_open('x'.repeat(32)), null);
});

await test('a mean starts from zeros', () => {
  const mean = stats.new_mean_t();
  assert.deepEqual([stats.mean_add(mean, 1), stats.mean_add(mean, 4)], [1, 2.5]);
});
