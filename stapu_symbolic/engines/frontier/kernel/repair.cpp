#include "repair.hpp"

namespace frontier {

namespace {

// Whether every way to complete the connections of `other` completes those of `node`.
bool is_as_connected(const Boundary& node, const Boundary& other, int slots) {
  unsigned loose = 0, looked_after = 0;  // sets of the node's components
  for (int slot = 0; slot < slots; ++slot) {
    const int mine = node.component[slot], theirs = other.component[slot];
    loose |= 1u << mine;
    if (theirs == SERVED && mine != SERVED) return false;
    if (theirs < LOOSE) continue;
    const int first = theirs - LOOSE;
    if (first != slot && (mine == UNTOUCHED || mine != node.component[first])) return false;
    looked_after |= 1u << mine;
  }
  return (loose & ~looked_after) >> LOOSE == 0;
}

}  // namespace

Repair::Repair(const OrderedNetwork& network, const std::vector<int>& places,
               const std::vector<Weight>& tethers)
    : slots_(static_cast<int>(places.size())) {
  paths_.reserve(places.size() * places.size());
  round_trips_.reserve(places.size() * places.size());
  for (int from = 0; from < slots_; ++from) {
    to_rest_[from] = network.to_rest(places[from]);
    if (tethers[places[from]] < NO_WAY) round_trips_.push_back({tethers[places[from]], from, -1});
    for (int to = 0; to < slots_; ++to) {
      const Weight weight = distances_[from][to] = network.distance(places[from], places[to]);
      if (from == to || weight >= NO_WAY) continue;
      diameter_ = std::max(diameter_, weight);
      paths_.push_back({weight, from, to});
      if (to < from && distances_[to][from] < NO_WAY)
        round_trips_.push_back({weight + distances_[to][from], from, to});
    }
  }
  for (std::vector<Pair>* pairs : {&paths_, &round_trips_})
    std::sort(pairs->begin(), pairs->end(), [](auto& a, auto& b) { return a.weight < b.weight; });
}

bool Repair::is_within(Weight allowance, const Boundary& node, const Boundary& other,
                       Weight spare_robot) const {
  int excess[MOST_PLACES], missing = 0;
  for (int slot = 0; slot < slots_; ++slot) {
    excess[slot] = node.surplus[slot] - other.surplus[slot];
    missing += std::max(-excess[slot], 0);
  }
  Boundary repaired = node;
  for (auto path = paths_.begin(); missing && path != paths_.end(); ++path) {
    const int count = std::min(excess[path->from], -excess[path->to]);
    if (count <= 0) continue;
    if ((allowance -= count * path->weight) < 0) return false;
    excess[path->from] -= count;
    excess[path->to] += count;
    missing -= count;
    repaired.connect(path->from, path->to);
  }
  if (missing && (spare_robot >= NO_WAY || (allowance -= missing * spare_robot) < 0)) return false;
  for (int slot = 0; slot < slots_; ++slot) {
    if (excess[slot] <= 0) continue;
    if (to_rest_[slot] >= NO_WAY || (allowance -= excess[slot] * to_rest_[slot]) < 0) return false;
    repaired.serve(slot);
  }
  return is_as_connected(node, other, slots_) ||
         (allowance > 0 && connect_within(allowance, repaired, other));
}

// As in Kruskal's algorithm: takes each round trip that joins two components with a need for it.
bool Repair::connect_within(Weight allowance, Boundary node, const Boundary& other) const {
  for (auto trip = round_trips_.begin(); !is_as_connected(node, other, slots_); ++trip) {
    unsigned meets[LOOSE + MOST_PLACES] = {0, 1u << SERVED};  // the other's components, by ours
    const auto name = [&](int slot) {
      return slot < 0 ? SERVED : node.component[slot] ? node.component[slot] : LOOSE + slot;
    };
    for (int slot = 0; slot < slots_; ++slot)
      if (other.component[slot]) meets[name(slot)] |= 1u << other.component[slot];
    const auto is_orphan = [&](int slot) {
      return slot >= 0 && node.component[slot] >= LOOSE && !meets[name(slot)];
    };
    for (;; ++trip) {
      if (trip == round_trips_.end() || trip->weight >= allowance) return false;
      const unsigned first = meets[name(trip->from)], second = meets[name(trip->to)];
      if (name(trip->from) == name(trip->to)) continue;
      if ((first & second) || (is_orphan(trip->from) && second) || (is_orphan(trip->to) && first))
        break;
    }
    allowance -= trip->weight;
    trip->to < 0 ? node.serve(trip->from) : node.connect(trip->from, trip->to);
  }
  return true;
}

}  // namespace frontier
