{
  "targets": [
    {
      "target_name": "kernel",
      "sources": [
        "src/als/native/addon.cc",
        "src/als/native/path.cc",
        "src/als/native/path_avx2.cc",
        "src/als/native/path_avx512.cc",
        "src/als/native/path_portable.cc",
        "src/als/native/sparse_sums.cc",
        "src/als/native/sweep.cc",
        "src/als/native/top_rows.cc"
      ],
      "defines": ["NAPI_VERSION=8"],
      "cflags!": ["-fno-exceptions", "-fno-omit-frame-pointer"],
      "cflags_cc!": ["-fno-exceptions"],
      "cflags_cc": ["-O3", "-fexceptions", "-fvisibility=hidden", "-ffp-contract=fast", "-fno-math-errno"],
      "xcode_settings": {
        "GCC_ENABLE_CPP_EXCEPTIONS": "YES",
        "GCC_OPTIMIZATION_LEVEL": "3",
        "GCC_SYMBOLS_PRIVATE_EXTERN": "YES",
        "OTHER_CPLUSPLUSFLAGS": ["-ffp-contract=fast"]
      }
    }
  ]
}
