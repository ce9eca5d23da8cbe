{
  "targets": [
    {
      "target_name": "kernel",
      "sources": [
        "src/linalg/native/addon.cc",
        "src/linalg/native/codes.cc",
        "src/linalg/native/graph_search.cc",
        "src/linalg/native/pages.cc",
        "src/linalg/native/path.cc",
        "src/linalg/native/simd/path_avx2.cc",
        "src/linalg/native/simd/path_avx512.cc",
        "src/linalg/native/simd/path_portable.cc",
        "src/linalg/native/sparse_sums.cc",
        "src/linalg/native/sweep.cc",
        "src/linalg/native/top_rows.cc"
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
