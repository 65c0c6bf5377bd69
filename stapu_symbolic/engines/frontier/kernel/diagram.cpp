#include "diagram.hpp"

#include <cmath>

#include "sieve.hpp"
#include "trails.hpp"

namespace frontier {

namespace {

int slot_of(const Layer& layer, int place) {
  return static_cast<int>(std::find(layer.places.begin(), layer.places.end(), place) -
                          layer.places.begin());
}

// A way to get rid of a place's surplus, or to make up its deficit.
struct Outlet {
  int slot;  // the other end; -1: come to rest
  Weight weight;
  std::uint32_t leg;
};

// Bucket elimination (Dechter, 1999): a layer waits in the bucket of its frontier's first place.
class Diagram {
 public:
  Diagram(const Network& network, const std::vector<int>& starts, const std::vector<int>& tasks,
          std::size_t width, bool use_dominance, Watch& watch)
      : network_(network),
        watch_(watch),
        trails_(watch),
        width_(width),
        use_dominance_(use_dominance),
        robots_(static_cast<int>(starts.size())),
        buckets_(network.size()),
        starts_(network.size()),
        anchors_(network.size()),
        is_task_(network.size()),
        tethers_(network.size(), NO_WAY) {
    for (int task : tasks) is_task_[task] = true;
    for (int start : starts)
      if (!starts_[start]++) add_tethers(start);
  }

  Round run() {
    std::uint32_t trail = 0;
    for (int place = 0; place < network_.size(); ++place) {
      Layer layer = eliminate(place);
      if (layer.nodes.empty()) {
        if (round_.is_exact) round_.least_risk = INFINITY;
        return round_;
      }
      elsewhere_ += layer.nodes.front().weight;
      if (round_.is_exact) round_.least_risk = risk_of(elsewhere_);
      if (layer.places.empty()) {
        trail = trails_.unite(trail, layer.nodes.front().trail);
      } else {
        const int next = *std::min_element(layer.places.begin(), layer.places.end());
        buckets_[next].push_back(std::move(layer));
      }
    }
    round_.flow = trails_.flow(trail, network_);
    return round_;
  }

 private:
  void add_tethers(int start) {
    watch_.tick(tethers_.size());
    const std::vector<Weight> out = network_.distances(Direction::FROM, {start});
    const std::vector<Weight> back = network_.distances(Direction::TO, {start});
    for (int place = 0; place < network_.size(); ++place) {
      if (out[place] + back[place] >= tethers_[place]) continue;
      tethers_[place] = out[place] + back[place];
      anchors_[place] = start;
    }
  }

  Layer eliminate(int place) {
    std::vector<Layer> layers = std::move(buckets_[place]);
    for (int later : network_.later_neighbours(place))
      if (Layer link = link_layer(place, later); link.nodes.size() > 1)
        layers.push_back(std::move(link));
    std::stable_sort(layers.begin(), layers.end(),
                     [](auto& a, auto& b) { return a.nodes.size() > b.nodes.size(); });
    if (layers.empty()) layers.push_back({{place}, {Node{}}, 0});
    Layer joined = std::move(layers.front());
    elsewhere_ -= joined.nodes.front().weight;
    for (std::size_t next = 1; next < layers.size() && !joined.nodes.empty(); ++next) {
      elsewhere_ -= layers[next].nodes.front().weight;
      joined = join(joined, layers[next], next + 1 < layers.size());
    }
    for (int later : network_.later_neighbours(place))
      if (slot_of(joined, later) == static_cast<int>(joined.places.size()))
        joined.places.push_back(later);
    return forget(joined, place);
  }

  // An arc with a lighter way round is in no best plan.
  Layer link_layer(int place, int later) {
    Layer link{{place, later}, {Node{}}, 0};
    for (int slot : {0, 1}) {
      const int from = link.places[slot], to = link.places[1 - slot];
      if (!network_.is_direct(from, to)) continue;
      const std::uint32_t leg = trails_.name({Leg::SHORTCUT, from, to});
      for (std::size_t at = 0, count = link.nodes.size(); at < count; ++at) {
        Node node = link.nodes[at];
        node.weight += network_.distance(from, to);
        node.boundary.add(slot, -1);
        node.boundary.add(1 - slot, 1);
        node.boundary.connect(0, 1);
        node.trail = trails_.extend(node.trail, leg, 1);
        link.nodes.push_back(node);
      }
    }
    return link;
  }

  Layer join(const Layer& first, const Layer& second, bool sift) {
    Layer joined{first.places, {}, first.robots + second.robots};
    std::vector<int> slots;
    for (int place : second.places) {
      slots.push_back(slot_of(joined, place));
      if (slots.back() == static_cast<int>(joined.places.size())) joined.places.push_back(place);
    }
    Merger merger(watch_);
    const Weight heaviest = room();
    for (const Node& left : first.nodes) {
      for (const Node& right : second.nodes) {
        Node node{left.weight + right.weight, left.boundary, left.trail, right.trail};
        if (!is_light(node, heaviest)) continue;
        bool fits = true;
        for (std::size_t at = 0; at < slots.size(); ++at) {
          fits &= node.boundary.add(slots[at], right.boundary.surplus[at]);
          const int component = right.boundary.component[at];
          if (component == SERVED) node.boundary.serve(slots[at]);
          if (component >= LOOSE) node.boundary.connect(slots[at], slots[component - LOOSE]);
        }
        round_.is_exact &= fits;
        if (fits && can_borrow(node, joined)) merger.offer(node);
      }
    }
    joined.nodes = merger.take();
    if (sift) narrow(joined);
    for (Node& node : joined.nodes) node.trail = trails_.unite(node.trail, node.source);
    return joined;
  }

  // The layer without the place, whose surplus has gone to the others in every way.
  Layer forget(Layer& layer, int place) {
    const int slot = slot_of(layer, place), slots = static_cast<int>(layer.places.size());
    Layer rest{layer.places, {}, layer.robots + starts_[place]};
    rest.places.erase(rest.places.begin() + slot);
    const std::vector<Outlet> ways[] = {outlets(layer, slot, true), outlets(layer, slot, false)};
    Merger merger(watch_);
    const Weight heaviest = room();
    const auto offer = [&](Node node) {
      if (node.boundary.is_loose_and_alone(slot)) node.weight += tethers_[place];
      if (!is_light(node, heaviest) || !can_borrow(node, rest)) return;
      node.boundary = node.boundary.without(slot, slots);
      merger.offer(node);
    };
    for (std::uint32_t at = 0; at < layer.nodes.size(); ++at) {
      Node& node = layer.nodes[at];
      node.source = at;
      if (is_task_[place]) node.boundary.touch(slot);
      if (starts_[place]) node.boundary.serve(slot);
      if (node.boundary.add(slot, starts_[place]))
        spread(node, slot, ways[node.boundary.surplus[slot] < 0], 0, offer);
      else
        round_.is_exact = false;
    }
    rest.nodes = merger.take();
    narrow(rest);

    const std::uint32_t tether = trails_.name({Leg::ROUND_TRIP, place, anchors_[place]});
    for (Node& node : rest.nodes) {
      const Boundary& before = layer.nodes[node.source].boundary;
      int left = std::abs(before.surplus[slot]);
      if (!left && before.is_loose_and_alone(slot))
        node.trail = trails_.extend(node.trail, tether, 1);
      for (const auto& [end, weight, leg] : ways[before.surplus[slot] < 0]) {
        const int count =
            end < 0 ? left
                    : std::abs(node.boundary.surplus[end - (end > slot)] - before.surplus[end]);
        node.trail = trails_.extend(node.trail, leg, count);
        left -= count;
      }
    }
    return rest;
  }

  // A way that passes another place of the frontier can wait until that one is eliminated.
  std::vector<Outlet> outlets(const Layer& layer, int slot, bool outwards) {
    const int place = layer.places[slot];
    const auto distance = [&](int near, int far) {
      return outwards ? network_.distance(near, far) : network_.distance(far, near);
    };
    const auto is_first = [&](Weight weight, int end, const auto& onwards) {
      return weight < NO_WAY && std::none_of(layer.places.begin(), layer.places.end(), [&](int by) {
               return by != place && by != end && distance(place, by) + onwards(by) <= weight;
             });
    };
    std::vector<Outlet> found;
    for (int end : layer.places) {
      const Weight weight = distance(place, end);
      if (end == place || !is_first(weight, end, [&](int by) { return distance(by, end); }))
        continue;
      const Leg leg{Leg::SHORTCUT, outwards ? place : end, outwards ? end : place};
      found.push_back({slot_of(layer, end), weight, trails_.name(leg)});
    }
    const auto to_rest = [&](int from) { return network_.to_rest(from); };
    if (outwards && is_first(to_rest(place), -1, to_rest))
      found.push_back({-1, to_rest(place), trails_.name({Leg::TO_REST, place, -1})});
    return found;
  }

  template <class Offer>
  void spread(Node node, int slot, const std::vector<Outlet>& ways, std::size_t next,
              const Offer& offer) {
    watch_.tick();
    if (!node.boundary.surplus[slot]) return offer(node);
    if (next == ways.size()) return;
    const Outlet& way = ways[next];
    const int unit = node.boundary.surplus[slot] > 0 ? 1 : -1;
    while (node.boundary.surplus[slot]) {
      if (next + 1 < ways.size()) spread(node, slot, ways, next + 1, offer);
      node.weight += way.weight;
      node.boundary.add(slot, -unit);
      if (way.slot >= 0 && !node.boundary.add(way.slot, unit)) {
        round_.is_exact = false;
        return;
      }
      // Where a route ends, it has come from a start.
      if (node.boundary.component[slot] != UNTOUCHED)
        way.slot < 0 ? node.boundary.serve(slot) : node.boundary.connect(slot, way.slot);
    }
    offer(node);
  }

  // The most that a node may weigh, if every other piece takes its lightest.
  Weight room() const { return std::min(weight_of(watch_.most_risk()), NO_WAY - 1) - elsewhere_; }

  bool is_light(const Node& node, Weight heaviest) {
    round_.too_risky += node.weight > heaviest && node.weight < NO_WAY;
    return node.weight <= heaviest;
  }

  // A piece's deficit must be made up by robots that start outside it.
  bool can_borrow(const Node& node, const Layer& layer) const {
    return node.boundary.total() >= layer.robots - robots_;
  }

  void narrow(Layer& layer) {
    std::vector<Node>& nodes = layer.nodes;
    std::sort(nodes.begin(), nodes.end(), [](auto& a, auto& b) { return a.weight < b.weight; });
    if (nodes.size() > (use_dominance_ ? 1 : width_)) {
      const Repair repair(network_, layer.places, tethers_);
      // Neighbouring layers are alike, so begin just below what the last one of this size needed.
      int& last = coarseness_[layer.places.size()];
      int coarseness = nodes.size() > width_ ? std::max(last - 1, 0) : 0;
      std::optional<std::vector<Node>> kept;
      while (!(kept = sieve(nodes, repair, coarseness, width_, watch_))) ++coarseness;
      if (nodes.size() > width_) last = coarseness;
      if (coarseness == 0) round_.dominated += nodes.size() - kept->size();
      if (coarseness > 0) round_.is_exact = false, round_.is_narrowed = true;
      nodes = std::move(*kept);
    }
    round_.nodes += nodes.size();
    round_.widest = std::max(round_.widest, nodes.size());
  }

  const Network& network_;
  Watch& watch_;
  Trails trails_;
  const std::size_t width_;
  const bool use_dominance_;
  const int robots_;
  std::vector<std::vector<Layer>> buckets_;
  std::vector<int> starts_, anchors_;  // by place: how many start there; where its tether leads
  std::vector<bool> is_task_;
  std::vector<Weight> tethers_;
  Weight elsewhere_ = 0;  // the sum of the lightest nodes of the layers that are not in hand
  int coarseness_[MOST_PLACES + 1] = {};
  Round round_;
};

}  // namespace

Round search(const Network& network, const std::vector<int>& starts, const std::vector<int>& tasks,
             std::size_t width, bool use_dominance, Watch& watch) {
  return Diagram(network, starts, tasks, width, use_dominance, watch).run();
}

}  // namespace frontier
