#include "store.hpp"

#include <algorithm>
#include <cmath>
#include <cstdlib>
#include <utility>

namespace kernel {
namespace {

constexpr std::size_t FIRST_NODES = 1 << 15, MAX_NODES = std::size_t{1} << 31;
constexpr std::size_t FIRST_CACHE = 1 << 14, MAX_CACHE = 1 << 23;
constexpr std::size_t POLL_INTERVAL = 1 << 14, OVERRUN = 4;

// Skews share a bucket by cells, so that one within ROUNDING is found in at most two buckets.
// The cells are centred on 0, the commonest skew.
constexpr std::uint64_t cell(Weight skew) { return (static_cast<std::uint64_t>(skew) + 512) >> 10; }

std::size_t mix(std::uint64_t a, std::uint64_t b, std::uint64_t c) {
  std::uint64_t hash = a * 0x9E3779B97F4A7C15u + b * 0xC2B2AE3D27D4EB4Fu + c * 0xD6E8FEB86659FD93u;
  hash = (hash ^ hash >> 32) * 0x9E3779B97F4A7C15u;
  return static_cast<std::size_t>(hash >> 32);
}

std::uint64_t pair(Index a, Index b) { return std::uint64_t{a} << 32 | b; }

}  // namespace

Weight weight_of(double factor) { return std::llround(-std::log(factor) * WEIGHT_UNIT); }

double factor_of(Weight weight) { return std::exp(-static_cast<double>(weight) / WEIGHT_UNIT); }

Store::Store(std::function<void()> poll)
    : nodes_(FIRST_NODES), buckets_(FIRST_NODES), cache_(FIRST_CACHE), poll_(std::move(poll)) {
  nodes_[ZERO] = {TERMINAL_LEVEL, ZERO, ZERO, 0, 0};
  nodes_[ONE] = {TERMINAL_LEVEL, ONE, ONE, 0, 0};
  collect();
}

Edge Store::make(Index level, Edge low, Edge high) {
  if (low.node == ZERO) low.weight = high.weight;
  if (high.node == ZERO) high.weight = low.weight;
  const Weight weight = std::min(low.weight, high.weight);
  Node wanted{level, low.node, high.node, 0, plus(high.weight, -low.weight)};
  // Sums round. Taking near weights as equal keeps equal functions from drifting apart.
  if (std::abs(wanted.skew) <= ROUNDING) {
    if (low.node == high.node) return {weight, low.node};
    wanted.skew = 0;
  }
  const Weight below = wanted.skew - ROUNDING, above = wanted.skew + ROUNDING;
  Index node = find(wanted, below);
  if (node == 0 && cell(below) != cell(above)) node = find(wanted, above);
  if (node != 0) return {weight, node};

  if (free_ == 0 && !grow()) throw std::bad_alloc();
  node = std::exchange(free_, nodes_[free_].next);
  wanted.next = std::exchange(buckets_[bucket(level, low.node, high.node, wanted.skew)], node);
  nodes_[node] = wanted;
  peak = std::max(peak, ++used_);
  return {weight, node};
}

Index Store::find(const Node& wanted, Weight near) const {
  Index node = buckets_[bucket(wanted.level, wanted.low, wanted.high, near)];
  for (; node != 0; node = nodes_[node].next) {
    const Node& n = nodes_[node];
    if (n.low == wanted.low && n.high == wanted.high && n.level == wanted.level &&
        std::abs(n.skew - wanted.skew) <= ROUNDING)
      break;
  }
  return node;
}

bool Store::lookup(const CacheKey& key, Edge& result) const {
  const CacheEntry& entry = cache_[slot(key)];
  result = {entry.weight, entry.node};
  return entry.first == key.first && entry.second == key.second &&
         entry.operation == key.operation && entry.offset == key.offset;
}

Edge Store::remember(const CacheKey& key, Edge result) {
  if (++stored_ % POLL_INTERVAL == 0) {
    poll_();
    // A small cache stays in the processor's own, so it grows only when one operation overruns it.
    if (stored_ - stored_before_ >= OVERRUN * cache_.size()) grow_cache();
  }
  cache_[slot(key)] = {key.operation, key.first,  key.second,
                       result.node,   key.offset, result.weight};
  return result;
}

void Store::reserve_cache(std::size_t entries) {
  while (cache_.size() < entries)
    if (!grow_cache()) return;
}

void Store::release(Index node) {
  const auto root = roots_.find(node);
  if (--root->second == 0) roots_.erase(root);
}

void Store::collect() {
  std::vector<bool> alive(nodes_.size());
  std::vector<Index> stack;
  for (const auto& root : roots_) stack.push_back(root.first);
  while (!stack.empty()) {
    const Index node = stack.back();
    stack.pop_back();
    if (alive[node]) continue;
    alive[node] = true;
    stack.push_back(nodes_[node].low);
    stack.push_back(nodes_[node].high);
  }
  relink(alive);
  std::fill(cache_.begin(), cache_.end(), CacheEntry{});
}

std::size_t Store::bytes() const {
  return nodes_.size() * (sizeof(Node) + sizeof(Index)) + cache_.size() * sizeof(CacheEntry);
}

std::size_t Store::bucket(Index level, Index low, Index high, Weight skew) const {
  return mix(pair(low, high), level, cell(skew)) & (buckets_.size() - 1);
}

std::size_t Store::slot(const CacheKey& key) const {
  const auto offset = static_cast<std::uint64_t>(key.offset);
  return mix(pair(key.first, key.second), key.operation, offset) & (cache_.size() - 1);
}

void Store::make_room() {
  collect();
  if (used_ > nodes_.size() / 2) grow();
}

// Doubles the table, if the limit allows. Nodes keep their numbers.
bool Store::grow() {
  const std::size_t size = nodes_.size();
  if (size >= MAX_NODES || bytes() + size * (sizeof(Node) + 2 * sizeof(Index)) > memory_limit)
    return false;
  std::vector<bool> alive(size, true);
  alive.resize(2 * size, false);
  for (Index node = free_; node != 0; node = nodes_[node].next) alive[node] = false;
  Table<Index> buckets(2 * size);
  nodes_.resize(2 * size);
  buckets_.swap(buckets);
  relink(alive);
  return true;
}

// Doubles the cache, if the limits allow.
bool Store::grow_cache() {
  const std::size_t size = cache_.size();
  if (size >= MAX_CACHE || bytes() + 2 * size * sizeof(CacheEntry) > memory_limit) return false;
  Table<CacheEntry> old(2 * size);
  cache_.swap(old);
  for (const CacheEntry& e : old) cache_[slot({e.operation, e.first, e.second, e.offset})] = e;
  return true;
}

// Rebuilds the buckets from the nodes that are alive, and the free list from the others.
void Store::relink(const std::vector<bool>& alive) {
  std::fill(buckets_.begin(), buckets_.end(), 0);
  free_ = 0;
  used_ = 0;
  for (auto node = static_cast<Index>(nodes_.size() - 1); node > ONE; --node) {
    Node& n = nodes_[node];
    Index& head = alive[node] ? buckets_[bucket(n.level, n.low, n.high, n.skew)] : free_;
    n.next = std::exchange(head, node);
    used_ += alive[node];
  }
}

}  // namespace kernel
