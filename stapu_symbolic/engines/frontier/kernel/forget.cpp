#include "forget.hpp"

#include <map>

namespace frontier {

namespace {

constexpr int REST = -1;                 // in place of a slot
constexpr std::size_t STAGE_SLACK = 64;  // times the width; a sieve on fewer nodes does not pay

// A way to get rid of a place's surplus, or to make up its deficit.
struct Outlet {
  int slot;  // the other end
  Weight weight;
  std::uint32_t leg;
};

// A way that passes another place of the frontier can wait until that one is eliminated.
std::vector<Outlet> outlets(const Layer& layer, bool outwards, Workspace& work) {
  const OrderedNetwork& network = work.network;
  const int place = layer.places.back();
  const auto distance = [&](int near, int far) {
    return outwards ? network.distance(near, far) : network.distance(far, near);
  };
  const auto cannot_wait = [&](int end, const auto& distance_to_end) {
    const Weight weight = distance_to_end(place);
    return weight < NO_WAY &&
           std::none_of(layer.places.begin(), layer.places.end() - 1, [&](int by) {
             return by != end && distance(place, by) + distance_to_end(by) <= weight;
           });
  };
  std::vector<Outlet> found;
  for (int slot = 0; layer.places[slot] != place; ++slot) {
    const int end = layer.places[slot];
    if (!cannot_wait(end, [&](int from) { return distance(from, end); })) continue;
    const Leg leg{Leg::SHORTCUT, outwards ? place : end, outwards ? end : place};
    found.push_back({slot, distance(place, end), work.trails.name(leg)});
  }
  if (outwards && cannot_wait(REST, [&](int from) { return network.to_rest(from); }))
    found.push_back({REST, network.to_rest(place), work.trails.name({Leg::TO_REST, place, REST})});
  return found;
}

// False if the surplus does not fit. Where a route ends, it has come from a start.
bool move_unit(Node& node, int slot, int unit, const Outlet& way) {
  node.weight += way.weight;
  node.boundary.add(slot, -unit);
  if (node.boundary.component[slot] != UNTOUCHED)
    way.slot == REST ? node.boundary.serve(slot) : node.boundary.connect(slot, way.slot);
  return way.slot == REST || node.boundary.add(way.slot, unit);
}

}  // namespace

// The surplus goes a unit at a time, the greatest first, so that nodes merge on the way.
Layer forget(const Layer& layer, Workspace& work) {
  const int place = layer.places.back(), slot = static_cast<int>(layer.places.size()) - 1;
  const Weight heaviest = work.room();
  const std::vector<Outlet> ways[] = {outlets(layer, true, work), outlets(layer, false, work)};
  std::map<int, Merger> waiting;  // by the surplus that is left
  Merger done(work.watch);
  // A loose place that would be left alone gets a round trip from a start. No best plan needs one,
  // but it keeps a narrowed search from dying out.
  const auto needs_tether = [&](const Boundary& boundary) {
    return !boundary.surplus[slot] && boundary.component[slot] == LOOSE + slot;
  };
  const auto offer = [&](Node node) {
    if (needs_tether(node.boundary)) node.weight += work.tethers[place];
    if (!work.is_light(node, heaviest)) return;
    if (const int surplus = node.boundary.surplus[slot])
      return waiting.try_emplace(surplus, work.watch).first->second.offer(node);
    node.boundary.clear(slot);
    done.offer(node);
  };
  for (std::uint32_t at = 0; at < layer.nodes.size(); ++at)
    offer({layer.nodes[at].weight, layer.nodes[at].boundary, layer.nodes[at].trail, at});
  while (!waiting.empty()) {
    const auto next = waiting.begin()->first < 0 ? waiting.begin() : std::prev(waiting.end());
    const int unit = next->first < 0 ? -1 : 1;
    Layer stage{layer.places, next->second.take(), layer.robots};
    waiting.erase(next);
    if (stage.nodes.size() / STAGE_SLACK > work.limits.width) work.narrow(stage);
    for (const Node& node : stage.nodes) {
      for (const Outlet& way : ways[unit < 0]) {
        Node moved = node;
        if (!move_unit(moved, slot, unit, way))
          work.round.is_exact = false;
        else if (way.slot != REST || work.can_borrow(moved, layer))
          offer(moved);
      }
    }
  }
  Layer rest{{layer.places.begin(), layer.places.end() - 1}, done.take(), layer.robots};
  work.narrow(rest);

  // Only the nodes that stay get trails. Their legs follow from how the surplus has changed.
  const std::uint32_t tether = work.trails.name({Leg::ROUND_TRIP, place, work.anchors[place]});
  for (Node& node : rest.nodes) {
    const Boundary& before = layer.nodes[node.source].boundary;
    node.trail = work.trails.extend(node.trail, tether, needs_tether(before));
    int left = std::abs(before.surplus[slot]);
    for (const auto& [end, weight, leg] : ways[before.surplus[slot] < 0]) {
      const int count =
          end == REST ? left : std::abs(node.boundary.surplus[end] - before.surplus[end]);
      node.trail = work.trails.extend(node.trail, leg, count);
      left -= count;
    }
  }
  return rest;
}

}  // namespace frontier
