// Verdicts on routes, each worked out once.
#pragma once

#include <unordered_map>

#include "follow.hpp"
#include "product.hpp"

namespace search {

class Judge {
 public:
  static constexpr Limits WIDEST{4'000'000, UNREACHABLE};  // for a route that has passed before

  static bool is_needed(const Route& route) {
    return !route.watched.empty() ||
           (route.network().has_wide_sites() && route.end_of_wide_stops() > 0);
  }

  // False if even the quickest ways miss a deadline.
  bool is_on_time(const Route& route) {
    route.find_latest(latest_);
    return latest_.empty() ||
           route.network().steps_from_node(route.robot->start, route.stops[0].site) <= latest_[0];
  }

  // The route must be measured, and have the verdict of the one that it was made from. An excess
  // of `most_excess` or more may come back as UNREACHABLE.
  Verdict verdict(const Route& route, Work& work, double most_excess = UNREACHABLE) {
    if (!is_needed(route)) return {};
    if (!is_on_time(route)) return {UNREACHABLE, 0, route.size()};
    work += 50 + 3 * route.size();
    if (known_.size() > MOST_KNOWN) known_.clear();
    const auto [entry, is_new] = known_.try_emplace(hash(route));
    Known& known = entry->second;
    if (is_new || (known.verdict.excess >= UNREACHABLE && known.most_excess < most_excess)) {
      if (route.network().graph.branches) {
        known = {find_strategy(route, limits(route, UNREACHABLE), work), UNREACHABLE};
      } else {
        known = {find_walk(route, limits(route, most_excess), work), most_excess};
      }
    }
    return known.verdict;
  }

  // A walk that needs far more states than the one before it is seldom found, and seldom good.
  Limits limits(const Route& route, double most_excess) const {
    const Graph& graph = route.network().graph;
    double states = patience_ * (2000 + graph.size() * (graph.branches ? route.size() + 1.0 : 4.0));
    if (!graph.branches) states += std::min(2.0 * route.verdict.states, 20 * states);
    return {static_cast<int>(std::min(states, MOST_STATES)), most_excess};
  }

  // Lets later searches list more states.
  void try_harder() {
    patience_ *= 4;
    known_.clear();
  }

 private:
  static constexpr std::size_t MOST_KNOWN = 500'000;
  static constexpr double MOST_STATES = 2e6;

  struct Known {
    Verdict verdict;
    double most_excess;
  };

  // A collision could only mislead the search: the plan's moves are always worked out afresh.
  static std::uint64_t hash(const Route& route) {
    std::uint64_t result = mixed(1, route.robot->number);
    for (int task : route.watched) result += mixed(mixed(2, task), 3);
    for (const Stop& stop : route.stops) result = mixed(mixed(result, stop.site), stop.task);
    return result;
  }

  double patience_ = 1;
  std::vector<int> latest_;
  std::unordered_map<std::uint64_t, Known> known_;
};

}  // namespace search
