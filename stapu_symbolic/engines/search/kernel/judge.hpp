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

  // The route must be measured. An excess of `most_excess` or more may come back as UNREACHABLE.
  Verdict verdict(const Route& route, Work& work, double most_excess = UNREACHABLE) {
    if (!is_needed(route)) return {};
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

  Limits limits(const Route& route, double most_excess) const {
    const double unwatched = route.network().graph.size() * (route.size() + 1.0);
    const double states = patience_ * (unwatched + 1000);
    return {static_cast<int>(std::min(states, MOST_STATES)), most_excess};
  }

  // Lets later searches list more states.
  void try_harder() {
    patience_ *= 2;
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
    for (const Stop& stop : route.stops) result = mixed(result, stop.site);
    return result;
  }

  double patience_ = 16;
  std::unordered_map<std::uint64_t, Known> known_;
};

}  // namespace search
