// The timers of the floors. They count milliseconds, and keep only what the workloads read.
#pragma once

#include <cstdint>

using i64 = int64_t;
inline i64 now;
struct Ton {
  i64 t0;
  bool in, q;
  void run(bool x, i64 pt) {
    if (x) {
      if (!in) {
        t0 = now;
      }
      q = now - t0 >= pt;
    } else {
      q = false;
    }
    in = x;
  }
};
struct Tof {
  i64 t0;
  bool in, q;
  void run(bool x, i64 pt) {
    if (x) {
      q = true;
    } else {
      if (in) {
        t0 = now;
      }
      q = q && now - t0 < pt;
    }
    in = x;
  }
};
