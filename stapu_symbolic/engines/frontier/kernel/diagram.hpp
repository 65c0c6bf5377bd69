// The least risk of routes that visit given places, by eliminating the map's places one at a time.
//
// Routes are a count for each arc, such that every place is left as often as it is reached, but for
// starts and ends, and every task is connected to a start. Split the counts in two. A link is
// *taken* forwards, backwards, both ways or not at all, which settles what is connected. All other
// flow is *transport* along shortest paths, and is put off until a place with a surplus is
// eliminated. So no count needs a cap, whether or not the moves are symmetric.
#pragma once

#include <optional>
#include <vector>

#include "network.hpp"
#include "watch.hpp"

namespace frontier {

struct Round {
  std::optional<std::vector<int>> flow;  // by arc; nothing if no plan is within the watch's risk
  bool is_exact = true;                  // no plan is lighter
  bool is_narrowed = false;              // a greater width may do better
  double least_risk = 0;                 // proven of every plan within the watch's risk
  std::size_t nodes = 0;                 // in all layers
  std::vector<std::size_t> layers;       // by place, as far as it got: the nodes left after it
  std::size_t dominated = 0, too_risky = 0;
};

struct Limits {
  std::size_t width;   // no layer keeps more than about so many nodes
  bool use_dominance;  // if not, only the layers that are too wide are sieved
};

Round search(const OrderedNetwork& network, const std::vector<int>& starts,
             const std::vector<int>& tasks, const Limits& limits, Watch& watch);

}  // namespace frontier
