// What the steps of one search share, and the rules by which they drop nodes.
#pragma once

#include <vector>

#include "diagram.hpp"
#include "layer.hpp"
#include "trails.hpp"

namespace frontier {

class Workspace {
 public:
  Workspace(const OrderedNetwork& map, const std::vector<int>& starts, const Limits& given,
            Watch& clock);

  // The most that a node may weigh, if every other piece takes its lightest.
  Weight room() const { return std::min(weight_of(watch.most_risk()), NO_WAY - 1) - elsewhere; }

  bool is_light(const Node& node, Weight heaviest) {
    round.too_risky += node.weight > heaviest && node.weight < NO_WAY;
    return node.weight <= heaviest;
  }

  // A piece's deficit must be made up by robots that start outside it.
  bool can_borrow(const Node& node, const Layer& layer) const {
    return node.boundary.total() >= layer.robots - robots_;
  }

  // Sieves the nodes as finely as the width allows, and sorts them.
  void narrow(Layer& layer);

  const OrderedNetwork& network;
  const Limits limits;
  Watch& watch;
  Trails trails;
  std::vector<Weight> tethers;  // by place: the lightest round trip to a start
  std::vector<int> anchors;     // that start
  Weight elsewhere = 0;         // the sum of the lightest nodes of the layers that are not in hand
  Round round;

 private:
  const int robots_;
  int coarseness_[MOST_PLACES + 1] = {};  // the last that was needed, by the size of the frontier
};

}  // namespace frontier
