#include <unordered_set>

#include "follow.hpp"
#include "product.hpp"

namespace search {

namespace {

struct ListedProduct {
  Graph graph;  // its nodes are the product's states, each with the moves of its own node in order
  std::vector<int> goals;
};

// False if the product has too many states.
bool list_states(const Route& route, int most_states, Product& product, ListedProduct& listed) {
  const Network& network = route.network();
  const Graph& robot = network.graph;
  const auto hash = [&](int state) { return product.hash(state); };
  const auto is_same = [&](int a, int b) { return product.is_same(a, b); };
  std::unordered_set<int, decltype(hash), decltype(is_same)> known(robot.size(), hash, is_same);
  known.insert(0);
  for (int state = 0; state < product.size(); ++state) {
    if (product.size() > most_states) return false;
    const int node = product.node(state);
    if (product.position(state) == route.size() && product.is_done(state) &&
        network.is_at(REST, node)) {
      listed.goals.push_back(state);
      listed.graph.end_node();
      continue;
    }
    for (int number = robot.first_move[node]; number < robot.first_move[node + 1]; ++number) {
      const Move& move = robot.moves[number];
      double lost = move.lost;
      for (int k = move.first_outcome; k < move.end_outcome; ++k) {
        const Outcome& outcome = robot.outcomes[k];
        if (!product.step(state, outcome.node)) {
          lost += outcome.chance;
          continue;
        }
        const auto [entry, is_new] = known.insert(product.size() - 1);
        if (!is_new) product.drop_last();
        listed.graph.outcomes.push_back({*entry, outcome.chance});
      }
      listed.graph.end_move(move.cost, lost);
    }
    listed.graph.end_node();
  }
  listed.graph.finish(robot.price);
  return true;
}

std::vector<Step> steps_taken(const Graph& robot, const Product& product, const Graph& listed,
                              const Ways& ways) {
  std::vector<Step> steps;
  std::vector<int> states{0}, numbers(listed.size(), NONE);
  numbers[0] = 0;
  for (int head = 0; head < count(states); ++head) {
    const int state = states[head], move = ways.move[state];
    Step& step = steps.emplace_back(Step{product.node(state), NONE, {}});
    if (move == NONE) continue;
    step.move = robot.first_move[step.node] + move - listed.first_move[state];
    for (int k = listed.moves[move].first_outcome; k < listed.moves[move].end_outcome; ++k) {
      const int next = listed.outcomes[k].node;
      if (ways.length[next] >= UNREACHABLE) continue;
      if (numbers[next] == NONE) {
        numbers[next] = count(states);
        states.push_back(next);
      }
      step.successors.push_back(numbers[next]);
    }
  }
  return steps;
}

}  // namespace

Verdict find_strategy(const Route& route, Limits limits, Work& work, std::vector<Step>* steps) {
  const Verdict hopeless{UNREACHABLE, 0, route.size()};
  if (route.legs_length >= UNREACHABLE) return hopeless;
  Product product(route);
  ListedProduct listed;
  const bool is_whole = list_states(route, limits.states, product, listed);
  work += 60 * static_cast<Work>(listed.graph.outcomes.size());
  if (!is_whole) return hopeless;
  const Ways ways = safest_ways(listed.graph, listed.goals, work);
  if (ways.length[0] >= UNREACHABLE) return hopeless;
  if (steps) *steps = steps_taken(route.network().graph, product, listed.graph, ways);
  return {ways.length[0] - route.legs_length, ways.duration[0] - route.legs_duration, route.size()};
}

}  // namespace search
