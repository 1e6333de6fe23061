# JSON but for whole-line comments, so that scripts/pack-all.mjs can read it too.
{
  "target_defaults": {
    # Never -march=native: the vector kernels name their own targets and are chosen at load.
    "cflags": ["-fvisibility=hidden"],
    "conditions": [
      # Saves a jump on every Node-API call.
      ["OS=='linux'", { "cflags": ["-fno-plt"] }],
      # Lets a binary that was built on a new glibc load on an old one.
      ["OS=='linux' and target_arch=='x64'", { "defines": ["FIRST_GLIBC=\"GLIBC_2.2.5\""] }],
      ["OS=='linux' and target_arch=='arm64'", { "defines": ["FIRST_GLIBC=\"GLIBC_2.17\""] }]
    ],
    "xcode_settings": {
      "GCC_SYMBOLS_PRIVATE_EXTERN": "YES",
      "MACOSX_DEPLOYMENT_TARGET": "11.0"
    }
  },
  "targets": [
    {
      # Plain C that knows nothing of Node.
      "target_name": "mathtable_c",
      "type": "static_library",
      "win_delay_load_hook": "false",
      "sources": [
        "native/mathtable.c",
        "native/batch/batch.c",
        "native/batch/kernels.c",
        "native/batch/scalar.c",
        "native/batch/portable.c",
        "native/batch/avx2.c",
        "native/batch/avx512.c",
        "native/node/frame.c"
      ],
      "cflags_c": ["-std=c11"],
      "xcode_settings": { "GCC_C_LANGUAGE_STANDARD": "c11" }
    },
    {
      "target_name": "mathtable",
      "dependencies": ["mathtable_c"],
      "sources": ["native/node/addon.cc", "native/node/arrays.cc"],
      # A relative path, which keeps any space in the install path away from make.
      "include_dirs": ["<!(node -p \"require('node-addon-api').include_dir\")"],
      # The sized `delete` is the only thing that would need a libstdc++ newer than the first.
      "cflags_cc": ["-fno-sized-deallocation"],
      "defines": [
        "NAPI_VERSION=8",
        "NODE_ADDON_API_DISABLE_CPP_EXCEPTIONS",
        "NODE_ADDON_API_DISABLE_DEPRECATED",
        # Without this, throwing in a worker that is being terminated aborts the process.
        "NODE_API_SWALLOW_UNTHROWABLE_EXCEPTIONS",
        "MATHTABLE_VERSION=\"<!(node -p \"require('./package.json').version\")\""
      ]
    }
  ]
}
