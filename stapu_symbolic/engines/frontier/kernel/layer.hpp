// The nodes of the diagram: all that the rest of the map must know about the routes in one piece.
#pragma once

#include <algorithm>
#include <cstdlib>
#include <cstring>
#include <vector>

#include "network.hpp"
#include "watch.hpp"

namespace frontier {

constexpr int UNTOUCHED = 0;  // nothing in the piece needs this place
constexpr int SERVED = 1;     // connected to a start
constexpr int LOOSE = 2;      // and up: must yet be; LOOSE + its component's first slot
constexpr int MOST_SURPLUS = 127;

typedef std::int8_t Slots __attribute__((vector_size(MOST_PLACES)));

// For each slot of a frontier: arrivals and starts less departures and ends, and its component.
// Changes are made to all slots at once: reading a vector after writing one byte of it is slow.
struct Boundary {
  Slots surplus{}, component{};

  int total() const {
    int sum = 0;
    for (int slot = 0; slot < MOST_PLACES; ++slot) sum += surplus[slot];
    return sum;
  }

  // False, with no change, if the surplus would not fit.
  bool add(int slot, int amount) {
    if (std::abs(surplus[slot] + amount) > MOST_SURPLUS) return false;
    surplus += only(slot) & all(amount);
    return true;
  }

  int touch(int slot) {
    const int name = component[slot] == UNTOUCHED ? LOOSE + slot : component[slot];
    component |= only(slot) & all(name);
    return name;
  }

  void connect(int slot, int other) {
    const int first = touch(slot), second = touch(other);
    rename(std::max(first, second), std::min(first, second));
  }

  void serve(int slot) { rename(touch(slot), SERVED); }

  void clear(int slot) { component &= ~only(slot); }

  // Adds the slots of `other` to those that `slots` gives for them. False if that does not fit.
  bool absorb(const Boundary& other, const std::vector<int>& slots) {
    for (std::size_t at = 0; at < slots.size(); ++at) {
      if (!add(slots[at], other.surplus[at])) return false;
      if (other.component[at] == SERVED) serve(slots[at]);
      if (other.component[at] >= LOOSE) connect(slots[at], slots[other.component[at] - LOOSE]);
    }
    return true;
  }

  std::uint64_t hash() const {
    std::uint64_t words[sizeof(Boundary) / 8], mixed = 0;
    std::memcpy(words, this, sizeof words);
    for (std::uint64_t word : words) mixed = (mixed ^ mixed >> 29 ^ word) * 0x9E3779B97F4A7C15u;
    return mixed >> 32;
  }

  bool operator==(const Boundary& other) const { return !std::memcmp(this, &other, sizeof other); }

 private:
  static Slots all(int value) { return Slots{} + static_cast<std::int8_t>(value); }
  static Slots only(int slot) {
    return Slots{0, 1, 2, 3, 4, 5, 6, 7, 8, 9, 10, 11, 12, 13, 14, 15} == all(slot);
  }
  void rename(int old, int name) { component ^= (component == all(old)) & all(old ^ name); }
};

struct Node {
  Weight weight;
  Boundary boundary;
  std::uint32_t trail;   // its legs; see Trails
  std::uint32_t source;  // for the step that makes it, to complete the trail if the node stays
};

// The nodes for one piece of the map.
struct Layer {
  std::vector<int> places;  // the frontier, by slot
  std::vector<Node> nodes;  // between steps, the lightest is first
  int robots = 0;           // that start inside
};

// Collects nodes, and keeps the lightest for each boundary.
class Merger {
 public:
  explicit Merger(Watch& watch) : watch_(watch), index_(64, EMPTY) {}

  void offer(const Node& node) {
    watch_.tick();
    std::uint32_t& number = find(node.boundary);
    if (number != EMPTY) {
      if (node.weight < nodes_[number].weight) nodes_[number] = node;
      return;
    }
    number = static_cast<std::uint32_t>(nodes_.size());
    watch_.append(nodes_, node);
    if (2 * nodes_.size() < index_.size()) return;
    watch_.reserve(4 * index_.size() * sizeof EMPTY);
    index_.assign(4 * index_.size(), EMPTY);
    for (std::uint32_t at = 0; at < nodes_.size(); ++at) find(nodes_[at].boundary) = at;
  }

  std::vector<Node> take() { return std::move(nodes_); }

 private:
  static constexpr std::uint32_t EMPTY = UINT32_MAX;

  std::uint32_t& find(const Boundary& boundary) {
    for (std::size_t at = boundary.hash();; ++at) {
      std::uint32_t& number = index_[at & (index_.size() - 1)];
      if (number == EMPTY || nodes_[number].boundary == boundary) return number;
    }
  }

  Watch& watch_;
  std::vector<Node> nodes_;
  std::vector<std::uint32_t> index_;
};

}  // namespace frontier
