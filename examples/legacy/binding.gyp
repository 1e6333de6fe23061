# Makes build/Release/legacy.node. Despite its name that is a plain library, with no Node code in it.
{
  "targets": [
    {
      "target_name": "legacy",
      "sources": ["src/table.c", "src/ops.c"],
      "include_dirs": ["include"],
      "defines": ["ROUND=1"],
      "win_delay_load_hook": "false",
      # Each toolchain's way to export math_call.
      "cflags": ["-fvisibility=default"],
      "xcode_settings": { "OTHER_CFLAGS": ["-fvisibility=default"] },
      "msvs_settings": { "VCLinkerTool": { "AdditionalOptions": ["/EXPORT:math_call"] } }
    }
  ]
}
