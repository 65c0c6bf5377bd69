#include "diagram.hpp"

#include <cmath>

#include "forget.hpp"

namespace frontier {

namespace {

// The ways to take a link. An arc with a lighter way round is in no best plan.
Layer link_layer(int place, int later, Workspace& work) {
  Layer link{{place, later}, {Node{}}, 0};
  for (int slot : {0, 1}) {
    const int from = link.places[slot], to = link.places[1 - slot];
    if (!work.network.is_direct(from, to)) continue;
    const std::uint32_t leg = work.trails.name({Leg::SHORTCUT, from, to});
    for (std::size_t at = 0, count = link.nodes.size(); at < count; ++at) {
      Node node = link.nodes[at];
      node.weight += work.network.distance(from, to);
      node.boundary.add(slot, -1);
      node.boundary.add(1 - slot, 1);
      node.boundary.connect(0, 1);
      node.trail = work.trails.extend(node.trail, leg, 1);
      link.nodes.push_back(node);
    }
  }
  return link;
}

// The place by itself, on the frontier that it will be eliminated from.
Layer place_layer(int place, int starts, bool is_task, const OrderedNetwork& network) {
  Layer layer{network.later_neighbours(place), {Node{}}, starts};
  const int slot = static_cast<int>(layer.places.size());
  layer.places.push_back(place);
  Boundary& boundary = layer.nodes.front().boundary;
  if (is_task) boundary.touch(slot);
  if (starts) boundary.serve(slot);
  boundary.add(slot, starts);
  return layer;
}

// Pairs each node with each of `other`, whose places must be among the layer's.
void join(Layer& layer, const Layer& other, bool sift, Workspace& work) {
  std::vector<int> slots;
  for (int place : other.places) {
    const auto found = std::find(layer.places.begin(), layer.places.end(), place);
    slots.push_back(static_cast<int>(found - layer.places.begin()));
  }
  layer.robots += other.robots;
  work.elsewhere -= other.nodes.front().weight;
  const Weight heaviest = work.room();
  Merger merger(work.watch);
  for (const Node& left : layer.nodes) {
    work.watch.tick(other.nodes.size());
    for (const Node& right : other.nodes) {
      Node node{left.weight + right.weight, left.boundary, left.trail, right.trail};
      if (!work.is_light(node, heaviest)) continue;
      if (!node.boundary.absorb(right.boundary, slots))
        work.round.is_exact = false;
      else if (work.can_borrow(node, layer))
        merger.offer(node);
    }
  }
  layer.nodes = merger.take();
  if (sift) work.narrow(layer);
  for (Node& node : layer.nodes) node.trail = work.trails.unite(node.trail, node.source);
}

Layer eliminate(Layer layer, std::vector<Layer> bucket, Workspace& work) {
  const int place = layer.places.back();
  for (int later : work.network.later_neighbours(place))
    if (Layer link = link_layer(place, later, work); link.nodes.size() > 1)
      bucket.push_back(std::move(link));
  std::stable_sort(bucket.begin(), bucket.end(),
                   [](auto& a, auto& b) { return a.nodes.size() > b.nodes.size(); });
  // The first comes sieved, and after the last `forget` sieves fewer nodes.
  for (std::size_t next = 0; next < bucket.size(); ++next)
    join(layer, bucket[next], next > 0 && next + 1 < bucket.size(), work);
  return forget(layer, work);
}

}  // namespace

// Bucket elimination (Dechter, 1999): a layer waits in the bucket of its frontier's first place.
Round search(const OrderedNetwork& network, const std::vector<int>& starts,
             const std::vector<int>& tasks, const Limits& limits, Watch& watch) {
  Workspace work(network, starts, limits, watch);
  Round& round = work.round;
  std::vector<int> starts_at(network.size());
  std::vector<bool> is_task(network.size());
  for (int start : starts) ++starts_at[start];
  for (int task : tasks) is_task[task] = true;
  std::vector<std::vector<Layer>> buckets(network.size());
  std::uint32_t trail = 0;
  for (int place = 0; place < network.size(); ++place) {
    Layer layer = eliminate(place_layer(place, starts_at[place], is_task[place], network),
                            std::move(buckets[place]), work);
    round.layers.push_back(layer.nodes.size());
    if (layer.nodes.empty()) {
      if (round.is_exact) round.least_risk = INFINITY;
      return round;
    }
    work.elsewhere += layer.nodes.front().weight;
    if (round.is_exact) round.least_risk = risk_of(work.elsewhere);
    if (layer.places.empty()) {
      trail = work.trails.unite(trail, layer.nodes.front().trail);
    } else {
      const int next = *std::min_element(layer.places.begin(), layer.places.end());
      buckets[next].push_back(std::move(layer));
    }
  }
  round.flow = work.trails.flow(trail, network);
  return round;
}

}  // namespace frontier
