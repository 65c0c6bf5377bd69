// An MDP in flat arrays, and the safest ways through it to a goal.
#pragma once

#include <cstdint>
#include <vector>

namespace search {

// A *length* is a risk, -ln p, plus a price for each unit of cost and a trifle for each step.
// The last two are so small that they only break ties, unless the caller raises the price.
constexpr double STEP_LENGTH = 1e-14;
constexpr double UNREACHABLE = 1e6;  // finite, so that lengths can be subtracted
constexpr int NONE = -1;
constexpr int NEVER = 1 << 29;  // in place of a number of steps; two of these can be added

using Work = std::int64_t;  // counted in place of time, so that every run is the same

template <class Items>
int count(const Items& items) {
  return static_cast<int>(items.size());
}

struct Outcome {
  int node;
  double chance;
};

struct Move {
  int source;
  double cost;
  double lost;  // the chance of no outcome at all
  int first_outcome, end_outcome;
};

// A move with one of its outcomes, as if the robot could choose that.
struct Arc {
  int source, move;
  double length, cost;
};

struct Graph {
  std::vector<int> first_move{0};  // by node, and one more
  std::vector<Move> moves;
  std::vector<Outcome> outcomes;
  bool branches = false;  // whether some move has several outcomes
  double price = 0;
  std::vector<int> first_arrival;  // by node, and one more
  std::vector<Arc> arrivals;
  std::vector<double> lengths;  // by outcome

  int size() const { return count(first_move) - 1; }

  // To build one: add a move's outcomes and end the move; after a node's moves, end the node.
  void end_move(double cost, double lost);
  void end_node() { first_move.push_back(count(moves)); }
  void finish(double cost_price);
};

// For each node: how far the goal is, and the move that leads there.
struct Ways {
  std::vector<double> length;
  std::vector<double> duration;  // the cost; where moves branch, the expected cost
  std::vector<int> move;         // NONE at a goal, and where there is no way
};

// Dijkstra's algorithm, and then Gauss-Seidel value iteration from below if moves branch. The
// moves never circle for ever. In a very slow cycle they may fall short of the best.
Ways safest_ways(const Graph& graph, const std::vector<int>& goals, Work& work);

// For each node, the fewest moves that may lead to a goal.
std::vector<int> fewest_steps(const Graph& graph, std::vector<int> goals);

}  // namespace search
