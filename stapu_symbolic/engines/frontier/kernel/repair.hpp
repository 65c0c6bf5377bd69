// What it takes to make one node of a layer as useful to the rest of the map as another.
#pragma once

#include <array>
#include <vector>

#include "layer.hpp"

namespace frontier {

// A *repair* adds shortest paths among the frontier's places, until the surplus is the other
// node's and no connection of the other is missing. It is greedy: its weight is an upper bound.
//
// A node is needless if a repair of another weighs less: no best plan goes through it. If the
// repair only moves surplus, a tie is enough, since the diagram can still add such paths later.
class Repair {
 public:
  // `tethers` has the lightest round trip from each place of the network to a start.
  Repair(const OrderedNetwork& network, const std::vector<int>& places,
         const std::vector<Weight>& tethers);

  // Whether `node` makes `other` needless, given by how much it is lighter. `spare_robot` is the
  // weight of a unit of surplus from nowhere: only NO_WAY keeps the argument sound.
  bool is_within(Weight allowance, const Boundary& node, const Boundary& other,
                 Weight spare_robot) const;

  int slots() const { return slots_; }
  Weight distance(int from, int to) const { return distances_[from][to]; }
  Weight to_rest(int slot) const { return to_rest_[slot]; }
  Weight diameter() const { return diameter_; }  // the greatest distance short of NO_WAY

 private:
  struct Pair {
    Weight weight;
    int from, to;
  };

  bool connect_within(Weight allowance, Boundary node, const Boundary& other) const;

  int slots_;
  Weight diameter_ = 0;
  Weight distances_[MOST_PLACES][MOST_PLACES], to_rest_[MOST_PLACES];
  std::vector<Pair> paths_, round_trips_;  // lightest first; a round trip to -1 is a tether
};

}  // namespace frontier
