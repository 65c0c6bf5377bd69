// Random numbers that are the same on every platform: Steele, Lea and Flood's SplitMix64.
#pragma once

#include <cstdint>
#include <utility>
#include <vector>

namespace search {

class Random {
 public:
  explicit Random(std::uint64_t seed) : state_(seed) {}

  int below(int end) { return static_cast<int>((next() >> 32) * end >> 32); }
  bool one_in(int times) { return below(times) == 0; }
  double share() { return static_cast<double>((next() >> 11) + 1) * 0x1p-53; }  // in (0, 1]

  void shuffle(std::vector<int>& items) {
    for (int end = static_cast<int>(items.size()); end > 1; --end) {
      std::swap(items[end - 1], items[below(end)]);
    }
  }

 private:
  std::uint64_t next() {
    std::uint64_t bits = state_ += 0x9E3779B97F4A7C15u;
    bits = (bits ^ bits >> 30) * 0xBF58476D1CE4E5B9u;
    bits = (bits ^ bits >> 27) * 0x94D049BB133111EBu;
    return bits ^ bits >> 31;
  }

  std::uint64_t state_;
};

}  // namespace search
