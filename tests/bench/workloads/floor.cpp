// The conveyors, loops, tables and telegrams workloads written directly in C++, without checks: floor
// WORKLOAD SCANS
#include "timers.hpp"

#include <charconv>
#include <chrono>
#include <cmath>
#include <cstdint>
#include <cstdio>
#include <cstdlib>
#include <cstring>
#include <string_view>
using u32 = uint32_t;
struct St {
  Ton settle, over;
  Tof coast;
  int16_t phase, cv;
  bool running, m, cm, motor, lamp, full;
};
static St st[128];
static int scan;
static u32 sum;
[[gnu::noinline]] static void station(St& s, bool start, bool halt, bool part, bool guard, bool down) {
  s.running = (start | s.running) & !halt & guard;
  bool q = part & !s.m;
  s.m = part;
  s.settle.run(s.phase == 1, 50);
  s.over.run(s.phase == 2, 200);
  if (s.phase == 3) {
    s.cv = 0;
  } else if (q && !s.cm && s.cv < 32767) {
    s.cv++;
  }
  s.cm = q;
  bool bq = s.cv >= 5;
  switch (s.phase) {
  case 0:
    if (s.running && q) {
      s.phase = 1;
    }
    break;
  case 1:
    if (s.settle.q) {
      s.phase = 2;
    }
    break;
  case 2:
    if (bq) {
      s.phase = 3;
    } else if (!down || s.over.q) {
      s.phase = 0;
    }
    break;
  case 3:
    s.phase = 0;
  }
  s.coast.run(s.running && s.phase != 1, 30);
  s.motor = s.coast.q & guard;
  bool jam = s.over.q & part;
  s.lamp = (s.running & !jam) | (jam & part);
  s.full = (s.phase == 2) | bq;
}
[[gnu::noinline]] void conveyors() {
  scan = (scan + 1) % 100000;
  bool start = scan % 500 == 1, halt = scan % 500 == 450, guard = scan % 3000 < 2950;
  u32 mv = 0;
#pragma GCC unroll 128
  for (int i = 0; i < 128; i++) {
    station(st[i], start, halt, u32(scan + i) % (23 + i % 17) < 9, guard, st[(i + 1) % 128].full);
    mv += st[i].motor + 256 * (st[i].full ^ st[i].lamp);
  }
  sum = sum * 31 + mv;
}
struct T {
  double t = 20, s, p, a;
};
static T tk[128];
static inline double lim(double a, double x, double b) {
  x = x > a ? x : a;
  return x < b ? x : b;
}
[[gnu::noinline]] void loops() {
  scan = (scan + 1) % 2000;
  double tg = scan < 1000 ? 60 : 35;
  u32 al = 0;
  for (int i = 0; i < 128; i++) {
    T& k = tk[i];
    double sp = tg + i * 0.25;
    k.s += 0.25 * (k.t - k.s);
    double e = sp - k.s;
    k.a = lim(-200, k.a + e * 0.01, 200);
    double d = lim(0, 2 * e + 0.5 * k.a + 0.01 * (e - k.p) * 100, 100);
    k.p = e;
    k.t += 0.01 * (d - (k.t - 20) * 0.5);
    al += fabs(sp - k.t) > 15;
  }
  sum = sum * 31 + al;
}
static u32 seed = 1;
int sm[65], A[12][12], B[12][12], Cc[12][12];
[[gnu::noinline]] void tables() {
  for (int i = 1; i <= 64; i++) {
    seed = seed * 1664525 + 1013904223;
    sm[i] = seed >> 24;
  }
  uint16_t crc = 0xffff;
  for (int i = 1; i <= 64; i++) {
    crc ^= sm[i];
    for (int j = 0; j < 8; j++) {
      crc = crc & 1 ? (crc >> 1) ^ 0xA001 : crc >> 1;
    }
  }
  for (int i = 2; i <= 64; i++) {
    int h = sm[i], j = i;
    while (j > 1 && sm[j - 1] > h) {
      sm[j] = sm[j - 1];
      j--;
    }
    sm[j] = h;
  }
  for (int i = 0; i < 12; i++) {
    for (int j = 0; j < 12; j++) {
      A[i][j] = sm[1 + i + j];
      B[i][j] = sm[64 - i - 2 * j];
    }
  }
  for (int i = 0; i < 12; i++) {
    for (int j = 0; j < 12; j++) {
      int t = 0;
      for (int k = 0; k < 12; k++) {
        t += A[i][k] * B[k][j];
      }
      Cc[i][j] = t;
    }
  }
  sum = sum * 31 + crc + Cc[sm[32] % 12][sm[33] % 12];
}
static std::string_view fld(std::string_view t, std::string_view k) {
  t.remove_prefix(t.find(k) + k.size());
  return t.substr(0, t.find(';'));
}
[[gnu::noinline]] void telegrams() {
  for (int i = 0; i < 16; i++) {
    scan = (scan + 37) % 1000000;
    char b[80], *p = b;
    auto put = [&](std::string_view s) {
      memcpy(p, s.data(), s.size());
      p += s.size();
    };
    put("ID=");
    p = std::to_chars(p, b + 80, scan).ptr;
    put(";LANE=");
    put(scan % 3 == 0 ? "NORTH" : "WEST");
    put(";STATE=OK;");
    std::string_view t(b, p - b);
    auto f = fld(t, "ID=");
    int v = 0;
    std::from_chars(f.begin(), f.end(), v);
    sum = sum * 31 + v;
    if (fld(t, "LANE=") == "NORTH") {
      sum += t.size();
    }
  }
}
int main(int c, char** v) {
  long n = atol(v[2]);
  void (*f)() = !strcmp(v[1], "conveyors") ? conveyors
                : !strcmp(v[1], "loops")   ? loops
                : !strcmp(v[1], "tables")  ? tables
                                           : telegrams;
  auto a = std::chrono::steady_clock::now();
  for (long k = 0; k < n; k++) {
    now = k * 10;
    f();
  }
  printf("%u %.1f ns/scan\n", sum,
         std::chrono::duration<double, std::nano>(std::chrono::steady_clock::now() - a).count() / n);
}
