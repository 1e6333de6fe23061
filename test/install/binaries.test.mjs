// Some of the eight binaries cannot run here, so all are held to what they import and export.
import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect } from 'chai';
import { root, skipWithout, succeed } from '../support/run.mjs';
import { linuxX64Only, SLOW, unpackedForAll } from './support.mjs';

const ENTRY_POINTS = ['napi_register_module_v1', 'node_api_module_get_api_version_v1'];
const C_LIBRARY =
  /^(abort|free|[mc]alloc|realloc|strn?len|_*(mem(cpy|set)(_chk)?|bzero)|snprintf|dl(open|v?sym|addr|error)|pthread_(create|join|mutex_(un)?lock)|_*(stack_chk_\w+|cxa_finalize|gmon_start__|ITM_\w+|(de)?register_frame_info)|dyld_stub_binder)$/;
const NODE_API = new Set(
  readFileSync(join(root, 'node_modules/node-api-headers/def/node_api.def'), 'utf8').split(/\s+/),
);
const all = (text, pattern) => [...text.matchAll(pattern)].map((match) => match[1]).sort();

describe('quick: the binaries of pack:all', function () {
  this.timeout(SLOW);
  before(linuxX64Only);
  before(function () {
    skipWithout(this, 'llvm-objdump');
  });
  const inspect = (binary, tool, ...flags) =>
    succeed(`llvm-${tool}`, [...flags, join(unpackedForAll(), 'prebuilds', binary)]);

  function expectSymbols(binary, flags, prefix = '') {
    const names = (which) =>
      all(inspect(binary, 'nm', '-j', which, ...flags), new RegExp(`^${prefix}([^@\\s]+)`, 'gm'));
    expect(
      names('--defined-only').filter(
        (name) => !/^_(init|fini|_dso_handle|mh_dylib_header)$/.test(name),
      ),
    ).to.eql(ENTRY_POINTS);
    const imports = names('--undefined-only');
    expect(imports).to.include('napi_create_function');
    expect(imports.filter((name) => !NODE_API.has(name) && !C_LIBRARY.test(name))).to.eql([]);
  }

  function expectKernels(binary, arch) {
    const code = inspect(binary, 'objdump', '-d');
    const signs = arch === 'x64' ? [/%ymm\d/, /%zmm\d/, /xgetbv/] : [/fdiv.*\.2d/, /mul.*\.4s/];
    expect(signs.filter((sign) => !sign.test(code))).to.eql([]);
  }

  for (const arch of ['x64', 'arm64']) {
    for (const [libc, libraries] of Object.entries({
      glibc: /^(libc\.so\.6|libdl\.so\.2|libpthread\.so\.0)$/,
      musl: /^libc\.so$/,
    })) {
      it(`linux-${arch}, ${libc}`, () => {
        const binary = `linux-${arch}/mathtable.${libc}.node`;
        expectSymbols(binary, ['-D']);
        expectKernels(binary, arch);
        const headers = inspect(binary, 'objdump', '-p');
        expect(all(headers, /NEEDED +(\S+)/g).filter((name) => !libraries.test(name))).to.eql([]);
        expect(all(headers, /GLIBC_2\.(\d+)/g).filter((minor) => minor > 17)).to.eql([]);
      });
    }

    it(`darwin-${arch}`, () => {
      const binary = `darwin-${arch}/mathtable.node`;
      expectSymbols(binary, ['-g'], '_');
      expectKernels(binary, arch);
      const headers = inspect(binary, 'objdump', '-p');
      expect(all(headers, /LC_LOAD_DYLIB\s+cmdsize \d+\s+name (\S+)/g)).to.eql([
        '/usr/lib/libSystem.B.dylib',
      ]);
      expect(headers).to.match(/minos 11\.0/);
      if (arch === 'arm64') expect(headers).to.contain('LC_CODE_SIGNATURE');
    });

    it(`win32-${arch}`, () => {
      const binary = `win32-${arch}/mathtable.node`;
      expectKernels(binary, arch);
      expect(all(inspect(binary, 'readobj', '--coff-exports'), /Name: (\w+)/g)).to.eql(
        ENTRY_POINTS,
      );
      const [direct, delayed, ...more] = inspect(binary, 'readobj', '--coff-imports').split(
        'DelayImport {',
      );
      expect(
        all(direct, /Name: (\S+)/g).filter(
          (name) => !/^(kernel32|api-ms-win-crt-.*)\.dll$/i.test(name),
        ),
      ).to.eql([]);
      expect([all(delayed, /Name: (\S+)/g), more]).to.eql([['node.exe'], []]);
      expect(all(delayed, /Symbol: (\w+)/g).filter((name) => !NODE_API.has(name))).to.eql([]);
    });
  }
});
