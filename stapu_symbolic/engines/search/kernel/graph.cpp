#include "graph.hpp"

#include <cmath>
#include <numeric>
#include <queue>

namespace search {

void Graph::end_move(double cost, double lost) {
  const int first = moves.empty() ? 0 : moves.back().end_outcome;
  moves.push_back({size(), cost, lost, first, count(outcomes)});
  branches = branches || count(outcomes) > first + 1;
}

void Graph::finish(double cost_price) {
  price = cost_price;
  first_arrival.assign(size() + 1, 0);
  for (const Outcome& outcome : outcomes) ++first_arrival[outcome.node + 1];
  std::partial_sum(first_arrival.begin(), first_arrival.end(), first_arrival.begin());
  std::vector<int> next = first_arrival;
  arrivals.resize(outcomes.size());
  lengths.resize(outcomes.size());
  for (int number = 0; number < count(moves); ++number) {
    const Move& move = moves[number];
    for (int k = move.first_outcome; k < move.end_outcome; ++k) {
      lengths[k] = -std::log(outcomes[k].chance) + price * move.cost + STEP_LENGTH;
      arrivals[next[outcomes[k].node]++] = {move.source, number, lengths[k], move.cost};
    }
  }
}

namespace {

constexpr int MOST_SWEEPS = 1000;
constexpr double AT_REST = 1e-14;  // relative

// Returns the nodes that have a way, nearest first.
std::vector<int> follow_arcs(const Graph& graph, const std::vector<int>& goals, Ways& ways) {
  using Entry = std::pair<double, int>;
  const auto farther = [](const Entry& a, const Entry& b) { return a.first > b.first; };
  std::priority_queue<Entry, std::vector<Entry>, decltype(farther)> queue(farther);
  for (int goal : goals) {
    ways.length[goal] = 0;
    queue.push({0, goal});
  }
  std::vector<int> order;
  order.reserve(graph.size());
  while (!queue.empty()) {
    const auto [length, node] = queue.top();
    queue.pop();
    if (length > ways.length[node]) continue;
    order.push_back(node);
    for (int k = graph.first_arrival[node]; k < graph.first_arrival[node + 1]; ++k) {
      const Arc& arc = graph.arrivals[k];
      if (length + arc.length < ways.length[arc.source]) {
        ways.length[arc.source] = length + arc.length;
        ways.duration[arc.source] = ways.duration[node] + arc.cost;
        ways.move[arc.source] = arc.move;
        queue.push({length + arc.length, arc.source});
      }
    }
  }
  return order;
}

// Gives the node its best move, repeated until it leads elsewhere. Each move is discounted by its
// price and only a gain changes the choice, so the choices cannot close a loop that never ends.
void choose_move(const Graph& graph, int node, std::vector<double>& chances, Ways& ways) {
  for (int number = graph.first_move[node]; number < graph.first_move[node + 1]; ++number) {
    const Move& move = graph.moves[number];
    double leaving = move.lost, chance = 0, duration = move.cost;
    for (int k = move.first_outcome; k < move.end_outcome; ++k) {
      const Outcome& outcome = graph.outcomes[k];
      if (outcome.node == node) continue;
      leaving += outcome.chance;
      chance += outcome.chance * chances[outcome.node];
      duration += outcome.chance * ways.duration[outcome.node];
    }
    if (chance == 0) continue;
    chance /= leaving * (1 + STEP_LENGTH) + graph.price * move.cost;
    if (chance > chances[node]) {
      chances[node] = chance;
      ways.duration[node] = duration / leaving;
      ways.move[node] = number;
    }
  }
}

void iterate_values(const Graph& graph, const std::vector<int>& order, Ways& ways, Work& work) {
  std::vector<double> chances(graph.size(), 0);
  std::vector<char> is_due(graph.size(), true);
  for (int node : order) chances[node] = ways.move[node] == NONE;
  bool has_risen = true;
  for (int sweep = 0; sweep < MOST_SWEEPS && has_risen; ++sweep) {
    has_risen = false;
    work += count(order);
    for (int node : order) {
      if (!is_due[node] || ways.move[node] == NONE) continue;
      is_due[node] = false;
      const double before = chances[node];
      choose_move(graph, node, chances, ways);
      work += 30;
      if (chances[node] <= before * (1 + AT_REST)) continue;
      has_risen = true;
      for (int k = graph.first_arrival[node]; k < graph.first_arrival[node + 1]; ++k) {
        is_due[graph.arrivals[k].source] = true;
      }
    }
  }
  for (int node : order) {
    if (chances[node] > 0) ways.length[node] = -std::log(chances[node]);
  }
}

}  // namespace

Ways safest_ways(const Graph& graph, const std::vector<int>& goals, Work& work) {
  const int size = graph.size();
  Ways ways{std::vector<double>(size, UNREACHABLE), std::vector<double>(size, 0),
            std::vector<int>(size, NONE)};
  const std::vector<int> order = follow_arcs(graph, goals, ways);
  work += 20 * static_cast<Work>(graph.arrivals.size());
  if (graph.branches) iterate_values(graph, order, ways, work);
  return ways;
}

std::vector<int> fewest_steps(const Graph& graph, std::vector<int> goals) {
  std::vector<int> steps(graph.size(), NEVER), queue = std::move(goals);
  for (int goal : queue) steps[goal] = 0;
  for (int head = 0; head < count(queue); ++head) {
    const int node = queue[head];
    for (int k = graph.first_arrival[node]; k < graph.first_arrival[node + 1]; ++k) {
      const int source = graph.arrivals[k].source;
      if (steps[source] < NEVER) continue;
      steps[source] = steps[node] + 1;
      queue.push_back(source);
    }
  }
  return steps;
}

}  // namespace search
