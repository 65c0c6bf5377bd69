#include <cmath>
#include <queue>
#include <unordered_set>

#include "follow.hpp"
#include "product.hpp"

namespace search {

namespace {

constexpr int MOST_STATES = 1'000'000;
constexpr double LEAST_REGRET = 1e-13, NO_EXCESS = 1e-11;

// Lists the product outwards from the safest ways between the stops: a state comes the later, the
// more the moves to it give away. The states left unlisted count as lost.
class Listing {
 public:
  explicit Listing(const Route& route)
      : route_(route),
        robot_(route.network().graph),
        product_(route),
        known_(64, Hash{product_}, Same{product_}) {
    known_.insert(0);
    queue_.push({0, 0});
  }

  int size() const { return count(listed_); }
  bool is_whole() const { return queue_.empty(); }

  void list(int most_states, double most_regret, Work& work) {
    while (!queue_.empty() && size() < most_states && -queue_.top().first <= most_regret) {
      const auto [negated_regret, state] = queue_.top();
      queue_.pop();
      if (numbers_[state] != NONE) continue;
      numbers_[state] = size();
      listed_.push_back(state);
      if (is_goal(state)) {
        goals_.push_back(numbers_[state]);
      } else {
        expand(state, -negated_regret, work);
      }
      found_.end_node();
    }
  }

  Verdict solve(Work& work) {
    graph_ = Graph();
    for (int number = 0; number < size(); ++number) {
      for (int at = found_.first_move[number]; at < found_.first_move[number + 1]; ++at) {
        const Move& move = found_.moves[at];
        double lost = move.lost;
        for (int k = move.first_outcome; k < move.end_outcome; ++k) {
          const auto [state, chance] = found_.outcomes[k];
          if (numbers_[state] == NONE) {
            lost += chance;
          } else {
            graph_.outcomes.push_back({numbers_[state], chance});
          }
        }
        graph_.end_move(move.cost, lost);
      }
      graph_.end_node();
    }
    graph_.finish(robot_.price);
    work += 30 * Work{count(found_.outcomes)};
    ways_ = safest_ways(graph_, goals_, work);
    if (ways_.length[0] >= UNREACHABLE) return {UNREACHABLE, 0, route_.size()};
    const double delay = ways_.duration[0] - route_.legs_duration;
    return {ways_.length[0] - route_.legs_length, delay, route_.size(), size()};
  }

  // After `solve` has found a way.
  std::vector<Step> steps() const {
    std::vector<Step> steps;
    std::vector<int> reached{0}, step_of(size(), NONE);
    step_of[0] = 0;
    for (int head = 0; head < count(reached); ++head) {
      const int number = reached[head], move = ways_.move[number];
      Step& step = steps.emplace_back(Step{product_.node(listed_[number]), NONE, {}});
      if (move == NONE) continue;
      step.move = robot_.first_move[step.node] + move - graph_.first_move[number];
      for (int k = graph_.moves[move].first_outcome; k < graph_.moves[move].end_outcome; ++k) {
        const int next = graph_.outcomes[k].node;
        if (ways_.length[next] >= UNREACHABLE) continue;
        if (step_of[next] == NONE) {
          step_of[next] = count(reached);
          reached.push_back(next);
        }
        step.successors.push_back(step_of[next]);
      }
    }
    return steps;
  }

 private:
  struct Hash {
    const Product& product;
    std::size_t operator()(int state) const { return product.hash(state); }
  };
  struct Same {
    const Product& product;
    bool operator()(int a, int b) const { return product.is_same(a, b); }
  };

  bool is_goal(int state) const {
    return product_.position(state) == route_.size() && product_.is_done(state) &&
           route_.network().is_at(REST, product_.node(state));
  }

  // The length that the move adds to the way to the next stop.
  double regret(int state, int number) const {
    const Ways& ways = route_.network().ways(route_.stops[product_.position(state)].site);
    const Move& move = robot_.moves[number];
    if (number == ways.move[move.source]) return 0;
    double share = 0;
    for (int k = move.first_outcome; k < move.end_outcome; ++k) {
      const auto [node, chance] = robot_.outcomes[k];
      share += chance * std::exp(std::min(ways.length[move.source] - ways.length[node], 700.0));
    }
    const double added = share > 0 ? robot_.price * move.cost - std::log(share) : UNREACHABLE;
    return std::max(added, ways.move[move.source] == NONE ? 0 : LEAST_REGRET);
  }

  void expand(int state, double so_far, Work& work) {
    const int node = product_.node(state);
    for (int number = robot_.first_move[node]; number < robot_.first_move[node + 1]; ++number) {
      const Move& move = robot_.moves[number];
      const double total = so_far + regret(state, number);
      double lost = move.lost;
      for (int k = move.first_outcome; k < move.end_outcome; ++k) {
        const Outcome& outcome = robot_.outcomes[k];
        work += 100 + 6 * product_.width();
        if (!product_.step(state, outcome.node)) {
          lost += outcome.chance;
          continue;
        }
        const auto [entry, is_new] = known_.insert(product_.size() - 1);
        if (is_new) {
          numbers_.push_back(NONE);
        } else {
          product_.drop_last();
        }
        found_.outcomes.push_back({*entry, outcome.chance});
        if (numbers_[*entry] == NONE) queue_.push({-total, *entry});
      }
      found_.end_move(move.cost, lost);
    }
  }

  const Route& route_;
  const Graph& robot_;
  Product product_;
  std::unordered_set<int, Hash, Same> known_;
  std::priority_queue<std::pair<double, int>> queue_;
  std::vector<int> listed_, numbers_{NONE};  // the states in order, and each state's place there
  std::vector<int> goals_;

  // A node for each listed state, with the moves of its own node in order. Outcomes are states in
  // the former, and nodes in the latter.
  Graph found_, graph_;
  Ways ways_;
};

}  // namespace

Verdict find_strategy(const Route& route, Limits limits, Work& work, std::vector<Step>* steps) {
  if (route.legs_length >= UNREACHABLE) return {UNREACHABLE, 0, route.size()};
  Listing listing(route);
  listing.list(std::min(20 * limits.states, MOST_STATES), 0, work);
  Verdict verdict = listing.solve(work);
  if (verdict.excess > NO_EXCESS && !listing.is_whole()) {
    listing.list(std::min(2 * listing.size() + limits.states, MOST_STATES), UNREACHABLE, work);
    verdict = listing.solve(work);
  }
  if (steps && verdict.excess < UNREACHABLE) *steps = listing.steps();
  return verdict;
}

}  // namespace search
