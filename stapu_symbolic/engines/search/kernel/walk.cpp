#include <queue>
#include <unordered_map>

#include "follow.hpp"
#include "product.hpp"

namespace search {

namespace {

constexpr double ROUNDING = 4e-15;

class WalkSearch {
 public:
  WalkSearch(const Route& route, Limits limits)
      : route_(route), graph_(route.network().graph), limits_(limits), product_(route) {
    later_.assign(route.stops.size(), 0);
    for (int position = route.size(); position > 0; --position) {
      later_[position - 1] = later_[position] + route.stops[position].leg;
    }
    route.find_latest(latest_);
    labels_.push_back({std::max(estimate(0) - route.legs_length, 0.0), 0, NONE, NONE, NONE});
    queue_.push({-labels_[0].excess, 0});
  }

  // The nearest state from which the safest ways do all that is left; NONE if there is none.
  int run(Work& work) {
    const int wide_end = route_.end_of_wide_stops();
    while (!queue_.empty() && product_.size() < limits_.states) {
      const int state = queue_.top().second;
      queue_.pop();
      work += 50;
      if (!settle(state, work)) continue;
      if (product_.position(state) >= wide_end && product_.is_done(state)) return state;
      expand(state, work);
    }
    return NONE;
  }

  // Appends the moves to the state, and from there to the end.
  void trace(int state, std::vector<int>& moves) const {
    for (int at = state; at != 0; at = labels_[at].parent) moves.push_back(labels_[at].move);
    std::reverse(moves.begin(), moves.end());
    int node = product_.node(state);
    for (int position = product_.position(state); position <= route_.size(); ++position) {
      const Ways& ways = route_.network().ways(route_.stops[position].site);
      for (int move; (move = ways.move[node]) != NONE;) {
        moves.push_back(move);
        node = graph_.outcomes[graph_.moves[move].first_outcome].node;
      }
    }
  }

  Verdict verdict(int state) const {
    const int reach = product_.position(state);
    double delay = ways(state).duration[product_.node(state)];
    for (int at = state; at != 0; at = labels_[at].parent) {
      delay += graph_.moves[labels_[at].move].cost;
    }
    for (int position = 0; position <= reach; ++position) {
      delay -= route_.duration_to(position, route_.stops[position].site);
    }
    return {labels_[state].excess, delay, reach, product_.size()};
  }

 private:
  struct Label {
    double excess;  // of the best walk through here that the estimate allows
    int steps, parent, move;
    int rival;  // the state settled before it at the same node and position
  };

  const Ways& ways(int state) const {
    return route_.network().ways(route_.stops[product_.position(state)].site);
  }

  double estimate(int state) const {
    return ways(state).length[product_.node(state)] + later_[product_.position(state)];
  }

  bool is_late(int state, int steps) const {
    const int position = product_.position(state);
    if (position >= count(latest_)) return false;
    const int site = route_.stops[position].site;
    return steps + route_.network().steps_from_node(product_.node(state), site) > latest_[position];
  }

  bool settle(int state, Work& work) {
    const auto key = std::int64_t{product_.position(state)} * graph_.size() + product_.node(state);
    int& latest = settled_.try_emplace(key, NONE).first->second;
    for (int rival = latest; rival != NONE; rival = labels_[rival].rival) {
      work += 10 + product_.width();
      if (product_.covers(rival, state)) return false;
    }
    labels_[state].rival = latest;
    latest = state;
    return true;
  }

  void expand(int state, Work& work) {
    const int node = product_.node(state);
    const double before = estimate(state);
    for (int move = graph_.first_move[node]; move < graph_.first_move[node + 1]; ++move) {
      const int outcome = graph_.moves[move].first_outcome;
      work += 40 + 3 * product_.width();
      if (!product_.step(state, graph_.outcomes[outcome].node)) continue;
      const int next = product_.size() - 1;
      const double detour = graph_.lengths[outcome] + estimate(next) - before;
      const double excess = labels_[state].excess + (detour > ROUNDING * before ? detour : 0);
      const int steps = labels_[state].steps + 1;
      if (excess >= limits_.excess || estimate(next) >= UNREACHABLE || is_late(next, steps)) {
        product_.drop_last();
        continue;
      }
      labels_.push_back({excess, steps, state, move, NONE});
      queue_.push({-excess, next});  // of equals, the newest first
    }
  }

  const Route& route_;
  const Graph& graph_;
  Limits limits_;
  Product product_;
  std::vector<double> later_;  // by position: the length of the legs after that stop
  std::vector<int> latest_;
  std::vector<Label> labels_;  // by state
  std::priority_queue<std::pair<double, int>> queue_;
  std::unordered_map<std::int64_t, int> settled_;
};

}  // namespace

Verdict find_walk(const Route& route, Limits limits, Work& work, std::vector<int>* moves) {
  WalkSearch walks(route, limits);
  const int state = route.legs_length < UNREACHABLE ? walks.run(work) : NONE;
  if (state == NONE) return {UNREACHABLE, 0, route.size()};
  if (moves) walks.trace(state, *moves);
  return walks.verdict(state);
}

}  // namespace search
