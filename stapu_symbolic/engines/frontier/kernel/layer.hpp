// The nodes of the diagram: all that the rest of the map must know about the routes in one piece.
#pragma once

#include <algorithm>
#include <array>
#include <cstring>
#include <vector>

#include "network.hpp"
#include "watch.hpp"

namespace frontier {

constexpr std::uint8_t UNTOUCHED = 0;  // nothing in the piece needs this place
constexpr std::uint8_t SERVED = 1;     // connected to a start
constexpr std::uint8_t LOOSE = 2;      // and up: must yet be; LOOSE + its component's first slot
constexpr int MOST_SURPLUS = 127;

// For each slot of a frontier: arrivals and starts less departures and ends, and its component.
struct Boundary {
  std::array<std::int8_t, MOST_PLACES> surplus{};
  std::array<std::uint8_t, MOST_PLACES> component{};

  int total() const {
    int sum = 0;
    for (int amount : surplus) sum += amount;
    return sum;
  }

  // False if the surplus no longer fits.
  bool add(int slot, int amount) {
    const int sum = surplus[slot] + amount;
    surplus[slot] = static_cast<std::int8_t>(sum);
    return -MOST_SURPLUS <= sum && sum <= MOST_SURPLUS;
  }

  std::uint8_t touch(int slot) {
    if (component[slot] == UNTOUCHED) component[slot] = static_cast<std::uint8_t>(LOOSE + slot);
    return component[slot];
  }

  void connect(int slot, int other) {
    const std::uint8_t first = touch(slot), second = touch(other);
    rename(std::max(first, second), std::min(first, second));
  }

  void serve(int slot) { rename(touch(slot), SERVED); }

  bool is_loose_and_alone(int slot) const {
    return component[slot] >= LOOSE &&
           std::count(component.begin(), component.end(), component[slot]) == 1;
  }

  Boundary without(int gone, int slots) const {
    Boundary rest;
    std::array<std::uint8_t, LOOSE + MOST_PLACES> names{UNTOUCHED, SERVED};
    for (int slot = 0; slot + 1 < slots; ++slot) {
      const int source = slot + (slot >= gone);
      const std::uint8_t old = component[source];
      if (old >= LOOSE && !names[old]) names[old] = static_cast<std::uint8_t>(LOOSE + slot);
      rest.surplus[slot] = surplus[source];
      rest.component[slot] = names[old];
    }
    return rest;
  }

  std::uint64_t hash() const {
    std::uint64_t words[sizeof(Boundary) / 8], mixed = 0;
    std::memcpy(words, this, sizeof words);
    for (std::uint64_t word : words) mixed = (mixed ^ mixed >> 29 ^ word) * 0x9E3779B97F4A7C15u;
    return mixed >> 32;
  }

  bool operator==(const Boundary& other) const { return !std::memcmp(this, &other, sizeof other); }

 private:
  void rename(std::uint8_t old, std::uint8_t name) {
    for (std::uint8_t& each : component) each = each == old ? name : each;
  }
};

struct Node {
  Weight weight;
  Boundary boundary;
  std::uint32_t trail, source;  // how it came about; see Trails
};

// The nodes for one piece of the map.
struct Layer {
  std::vector<int> places;  // the frontier, by slot
  std::vector<Node> nodes;  // lightest first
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
