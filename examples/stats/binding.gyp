{
  "targets": [
    {
      "target_name": "stats",
      "sources": ["src/stats.c", "glue.c"],
      # With these two, the results are those that `mathtable build -o` and `verify` give.
      "cflags": ["-fwrapv", "-ffp-contract=off"],
      "xcode_settings": { "OTHER_CFLAGS": ["-fwrapv", "-ffp-contract=off"] },
      # It calls nothing of Node's.
      "win_delay_load_hook": "false"
    }
  ]
}
