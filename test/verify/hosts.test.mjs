// Every host must carry every type exactly, and place each kind of fault at its call.
import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect } from 'chai';
import { require } from '../support/api.mjs';
import { failuresIn, HEADERS, verifyPair } from '../support/pairs.mjs';
import { root, skipWithout } from '../support/run.mjs';

const RIGHT_C = `
  int64_t mixed(int8_t a, uint16_t b, bool c, uint32_t d, int64_t e, uint8_t f) { return (e >> 1) + a + b + c + d + f; }
  uint64_t flipped(uint64_t x) { return ~x; }
  double widened(float x, double y) { return y < 0 ? y : x; }
  uint32_t last_byte(const char *text) { return *text ? (uint8_t)text[strlen(text) - 1] : 0; }
  void reverse(int16_t *cells, size_t n) { for (size_t i = 0; i < n / 2; i++) { int16_t t = cells[i]; cells[i] = cells[n - 1 - i]; cells[n - 1 - i] = t; } }
  float first_or(const float *cells, int count, float otherwise) { return count ? *cells : otherwise; }`;

const ORIGINAL = `${RIGHT_C}
  uint8_t stumbles(uint8_t x) { return x; }
  uint64_t off(uint64_t x) { return x; }
  void fill(uint8_t *out, size_t n) { memset(out, 1, n); }`;

const HOSTS = {
  'p.mjs': [
    [],
    'throws',
    `
    export const mixed = (a, b, c, d, e, f) => (e >> 1n) + BigInt(a + b + (c === true) + d + f);
    export const flipped = (x) => BigInt.asUintN(64, ~x), widened = (x, y) => (y < 0 ? y : x);
    export const lastByte = (text) => Buffer.from(text).at(-1) ?? 0, reverse = (cells) => cells.reverse();
    export const firstOr = (cells, count, otherwise) => (count ? cells[0] : otherwise);
    export const stumbles = (x) => { if (x === 77) throw new Error(); return x; };
    export const off = (x) => (x === 2n ** 63n ? x + 1n : x);
    export const fill = (out) => { out.fill(1); if (out.length === 9) out[7] = 2; };`,
  ],
  'p.py': [
    ['python3'],
    'throws',
    `
def mixed(a, b, c, d, e, f): return (e >> 1) + a + b + (c is True) + d + f
def flipped(x): return ~x % 2**64
def widened(x, y): return y if y < 0 else x
def last_byte(text): return text.encode()[-1] if text else 0
def reverse(cells): cells.reverse()
def first_or(cells, count, otherwise): return cells[0] if count else otherwise
def stumbles(x): return x + 0 // (x - 77)
def off(x): return x + (x == 2**63)
def fill(out):
    out[:] = b"\\1" * len(out)
    if len(out) == 9: out[7] = 2`,
  ],
  'p.rs': [
    ['rustc'],
    'panic',
    `
    pub fn mixed(a: i8, b: u16, c: bool, d: u32, e: i64, f: u8) -> i64 { (e >> 1) + a as i64 + b as i64 + c as i64 + d as i64 + f as i64 }
    pub fn flipped(x: u64) -> u64 { !x }
    pub fn widened(x: f32, y: f64) -> f64 { if y < 0.0 { y } else { x as f64 } }
    pub fn last_byte(text: &str) -> u32 { text.bytes().last().unwrap_or(0) as u32 }
    pub fn reverse(cells: &mut [i16]) { cells.reverse() }
    pub fn first_or(cells: &[f32], otherwise: f32) -> f32 { *cells.first().unwrap_or(&otherwise) }
    pub fn stumbles(x: u8) -> u8 { assert!(x != 77); x }
    pub fn off(x: u64) -> u64 { x + (x == 1 << 63) as u64 }
    pub fn fill(out: &mut [u8]) { out.fill(1); if out.len() == 9 { out[7] = 2 } }`,
  ],
  'p.c': [
    [],
    'crash',
    `${HEADERS}${RIGHT_C}
    uint8_t stumbles(uint8_t x) { if (x == 77) abort(); return x; }
    uint64_t off(uint64_t x) { return x + (x == 1ull << 63); }
    void fill(uint8_t *out, size_t n) { memset(out, 1, n); if (n == 9) out[7] = 2; }`,
  ],
};

describe('each host', () => {
  for (const [name, [tools, symptom, source]] of Object.entries(HOSTS)) {
    it(`carries every type, and places faults, for ${name}`, async function () {
      skipWithout(this, 'cc', ...tools);
      const report = await verifyPair(ORIGINAL, name, source);
      expect(
        report.functions.filter(({ compared, failed }) => compared > 2000 && failed === 0),
      ).to.have.length(6);
      expect(report.failures).to.have.length(3);
      expect(failuresIn(report, 'stumbles')[0]).to.deep.include({ args: [77], symptom, count: 1 });
      expect(failuresIn(report, 'off')[0]).to.deep.include({
        args: [],
        operands: ['9223372036854775808'],
        expected: '9223372036854775808',
        actual: '9223372036854775809',
        count: 1,
      });
      expect(failuresIn(report, 'fill')[0]).to.include({
        case: 'fill [0*9]',
        element: 'out[7]',
        expected: 1,
        actual: 2,
      });
    });
  }
});

describe('the numbers of the protocol', () => {
  const {
    Descriptor,
    Field,
    Flag,
    Stop,
  } = require('./dist/verify/implementations/hosts/protocol.js');
  const { FAULTS } = require('./dist/verify/implementations/fault.js');
  const { Code } = require('./dist/verify/implementations/outcomes.js');
  const { MOST_ROWS, Encoding, TEXT_ELEMENTS } = require('./dist/verify/values/block.js');
  const { PROGRESSION_WORDS, CHUNK, UNSCRAMBLED } = require('./dist/verify/values/words.js');
  const { MOST_OPERANDS } = require('./dist/core/signature.js');
  const read = (path) => readFileSync(join(root, 'native', path), 'utf8');
  const faults = Object.fromEntries(
    FAULTS.map(({ kind, reason = kind }, i) => [
      reason.toUpperCase().replaceAll(' ', '_'),
      Code.FAULT + i,
    ]),
  );
  const OURS = {
    ...Descriptor,
    ...Flag,
    ...Stop,
    ...Encoding,
    ...Code,
    ...faults,
    TEXT_ELEMENTS,
    MOST_ROWS,
    CHUNK,
    PROGRESSION_WORDS,
    UNSCRAMBLED,
    MATHTABLE_MOST_OPERANDS: MOST_OPERANDS,
  };

  it('are the same in C', () => {
    const enums = [
      ...(read('verify/protocol.h') + read('toolchain/rows.h')).matchAll(/enum \{([^}]*)\}/g),
    ];
    expect(enums).to.have.length(8);
    for (const [, body] of enums) {
      let next = 0;
      for (const [name, value] of body.split(',').map((each) => each.trim().split(' = '))) {
        if (value) next = new Function(`return ${value}`)();
        expect(OURS[name], name).to.equal(next++);
      }
    }
  });

  it('give a request the same fields in C', () => {
    const fields = /struct \{([^}]*)\} request_t/
      .exec(read('verify/protocol.h'))[1]
      .match(/\w+(\[\w+\])?(?=[,;])/g);
    let at = 0;
    for (const field of fields) {
      expect(Field[field.replace(/\[.*/, '').toUpperCase()], field).to.equal(at);
      at += field.includes('[') ? MOST_OPERANDS : 1;
    }
    expect(at).to.equal(Field.COUNT);
  });

  it('are the same in Rust', () => {
    const constants = [...read('toolchain/adapter.rs').matchAll(/^const (\w+): i32 = (\d+)/gm)];
    expect(constants.map(([, name]) => OURS[name]))
      .to.eql(constants.map(([, , value]) => Number(value)))
      .and.have.length(4);
  });
});
