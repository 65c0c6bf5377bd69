// The nodes of edge-valued decision diagrams: unique table, operation cache, garbage collection.
//
// A diagram is a function from bit vectors to numbers of 0 or more: the product of the factors
// along a path. A factor p is stored as the weight -ln p in fixed point, so products are exact.
// In each node the greater branch has the factor 1. That makes diagrams canonical, and the weight
// of the root edge is that of the function's maximum.
#pragma once

#include <cstddef>
#include <cstdint>
#include <functional>
#include <new>
#include <unordered_map>
#include <vector>

#include "large_pages.hpp"

namespace kernel {

using Weight = std::int64_t;
using Index = std::uint32_t;

constexpr double WEIGHT_UNIT = 0x1p52;                   // the weight of the factor 1/e
constexpr Weight MAX_WEIGHT = (Weight{1} << 62) - 1024;  // e^-1024, far below any double
constexpr Weight ROUNDING = 16;     // weights this close are equal: a relative 4e-15
constexpr Index ZERO = 0, ONE = 1;  // the terminal nodes
constexpr Index TERMINAL_LEVEL = UINT32_MAX;
constexpr Index MAX_LEVELS = 16384;  // operations recurse once for each level

struct Edge {
  Weight weight;
  Index node;
  bool operator==(const Edge& other) const { return weight == other.weight && node == other.node; }
};
constexpr Edge NOTHING{0, ZERO};

struct Node {
  Index level, low, high;
  Index next;   // in its bucket of the unique table, or in the free list
  Weight skew;  // the weight of the high branch minus that of the low one
};

struct CacheKey {
  Index operation, first, second;
  Weight offset;
};

Weight weight_of(double factor);
double factor_of(Weight weight);

inline Weight plus(Weight a, Weight b) {
  const Weight sum = a + b;
  return sum > MAX_WEIGHT ? MAX_WEIGHT : sum < -MAX_WEIGHT ? -MAX_WEIGHT : sum;
}

inline Edge scaled(Edge edge, Weight weight) {
  return edge.node == ZERO ? NOTHING : Edge{plus(edge.weight, weight), edge.node};
}

class Store {
 public:
  // `poll` is called now and then during long operations, and may throw to stop them.
  explicit Store(std::function<void()> poll);

  Index level(Index node) const { return nodes_[node].level; }

  // The function below `node` with the variable at `at_level` fixed.
  Edge branch(Index node, Index at_level, bool high) const {
    const Node& n = nodes_[node];
    if (n.level != at_level) return {0, node};
    return high ? Edge{n.skew > 0 ? n.skew : 0, n.high} : Edge{n.skew < 0 ? -n.skew : 0, n.low};
  }
  Edge branch(Edge edge, Index at_level, bool high) const {
    return scaled(branch(edge.node, at_level, high), edge.weight);
  }

  Edge make(Index level, Edge low, Edge high);

  bool lookup(const CacheKey& key, Edge& result) const;
  Edge remember(const CacheKey& key, Edge result);
  void reserve_cache(std::size_t entries);  // as far as the memory limit allows

  void hold(Index node) { ++roots_[node]; }
  void release(Index node);
  void collect();

  // Runs one whole operation. Garbage is collected only here, where all that is needed is held.
  // Throws std::bad_alloc if the operation does not fit the memory limit even then.
  template <typename Operation>
  auto run(Operation operation) {
    if (used_ > nodes_.size() - nodes_.size() / 8) make_room();
    stored_before_ = stored_;
    try {
      return operation();
    } catch (const std::bad_alloc&) {
      collect();
      return operation();
    }
  }

  std::size_t bytes() const;
  std::size_t used() const { return used_; }
  std::size_t work() const { return stored_; }

  std::size_t memory_limit = SIZE_MAX;
  std::size_t peak = 0;  // the most nodes in use at once, garbage included

 private:
  struct CacheEntry {
    Index operation, first, second, node;
    Weight offset, weight;
  };

  std::size_t bucket(Index level, Index low, Index high, Weight skew) const;
  std::size_t slot(const CacheKey& key) const;
  Index find(const Node& wanted, Weight near) const;
  bool grow();
  bool grow_cache();
  void make_room();
  void relink(const std::vector<bool>& alive);

  Table<Node> nodes_;
  Table<Index> buckets_;
  Table<CacheEntry> cache_;
  std::unordered_map<Index, std::size_t> roots_;
  std::function<void()> poll_;
  Index free_ = 0;
  std::size_t used_ = 0, stored_ = 0, stored_before_ = 0;
};

}  // namespace kernel
