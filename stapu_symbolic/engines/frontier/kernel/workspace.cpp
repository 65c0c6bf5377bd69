#include "workspace.hpp"

#include <set>

#include "sieve.hpp"

namespace frontier {

Workspace::Workspace(const OrderedNetwork& map, const std::vector<int>& starts, const Limits& given,
                     Watch& clock)
    : network(map),
      limits(given),
      watch(clock),
      trails(clock),
      tethers(map.size(), NO_WAY),
      anchors(map.size()),
      robots_(static_cast<int>(starts.size())) {
  for (int start : std::set<int>(starts.begin(), starts.end())) {
    watch.tick(tethers.size());
    const std::vector<Weight> out = network.distances(Direction::FROM, {start});
    const std::vector<Weight> back = network.distances(Direction::TO, {start});
    for (int place = 0; place < network.size(); ++place) {
      if (out[place] + back[place] >= tethers[place]) continue;
      tethers[place] = out[place] + back[place];
      anchors[place] = start;
    }
  }
}

void Workspace::narrow(Layer& layer) {
  std::vector<Node>& nodes = layer.nodes;
  if (nodes.size() > (limits.use_dominance ? 1 : limits.width)) {
    const Repair repair(network, layer.places, tethers);
    // Neighbouring layers are alike, so begin just below what the last one needed.
    const bool may_overflow = nodes.size() > limits.width;
    int& last = coarseness_[layer.places.size()];
    int coarseness = may_overflow ? std::max(last - 1, 0) : 0;
    std::optional<std::vector<Node>> kept;
    while (!(kept = sieve(nodes, repair, coarseness, limits.width, watch))) ++coarseness;
    if (may_overflow) last = coarseness;
    if (coarseness == 0) {
      round.dominated += nodes.size() - kept->size();
    } else {
      round.is_exact = false;
      round.is_narrowed = true;
    }
    nodes = std::move(*kept);
  }
  std::sort(nodes.begin(), nodes.end(), [](auto& a, auto& b) { return a.weight < b.weight; });
  round.nodes += nodes.size();
}

}  // namespace frontier
