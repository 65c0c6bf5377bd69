#include "resume.hpp"

#include <algorithm>

namespace search {

namespace {

struct Reading {
  std::vector<std::pair<int, Stop>> stops;  // each with the number of its place
  std::vector<int> tasks;
};

// The nodes of the places from `first` on. Where no move leads to a place, any of its nodes does.
std::vector<int> nodes_along(const Robot& robot, const std::vector<int>& places, int first) {
  const Network& network = *robot.network;
  const Graph& graph = network.graph;
  std::vector<int> nodes{robot.start};
  for (int at = first; at < count(places); ++at) {
    if (places[at] >= count(network.node_of_place)) continue;
    int next = network.node_of_place[places[at]];
    const int node = nodes.back();
    for (int move = graph.first_move[node]; move < graph.first_move[node + 1]; ++move) {
      for (int k = graph.moves[move].first_outcome; k < graph.moves[move].end_outcome; ++k) {
        if (network.places[graph.outcomes[k].node] == places[at]) next = graph.outcomes[k].node;
      }
    }
    if (next != NONE) nodes.push_back(next);
  }
  return nodes;
}

Reading read_stops(const Robot& robot, const std::vector<int>& nodes,
                   const std::vector<int>& tasks) {
  const Network& network = *robot.network;
  Reading reading;
  for (int task : tasks) {
    const Recipe* recipe = robot.recipes[task];
    if (!recipe) continue;
    const std::size_t before = reading.stops.size();
    int stage = recipe->options.empty() ? LAST_STAGE : FIRST_STAGE;
    for (int at = 1; at < count(nodes) && stage != LAST_STAGE; ++at) {
      const int letter = network.letter(task, nodes[at]);
      if (letter == network.automaton(task).background()) continue;
      for (const Option& option : recipe->options) {
        if (option.from != stage || !network.is_at(option.site, nodes[at])) continue;
        reading.stops.push_back({at, {option.site, task, &option}});
        stage = option.to;
        break;
      }
    }
    if (stage == LAST_STAGE) {
      reading.tasks.push_back(task);
    } else {
      reading.stops.resize(before);
    }
  }
  return reading;
}

}  // namespace

std::vector<int> resume(Route& route, const std::vector<int>& places,
                        const std::vector<int>& tasks) {
  const Robot& robot = *route.robot;
  const int here = robot.network->places[robot.start];
  Reading best;  // from the latest time at which it can be here with the most tasks still ahead
  for (int at = count(places) - 1; at >= 0 && best.tasks.size() < tasks.size(); --at) {
    if (places[at] != here && at > 0) continue;
    Reading reading =
        read_stops(robot, nodes_along(robot, places, at + (places[at] == here)), tasks);
    if (reading.tasks.size() > best.tasks.size()) best = std::move(reading);
  }
  std::stable_sort(best.stops.begin(), best.stops.end(),
                   [](const auto& a, const auto& b) { return a.first < b.first; });
  for (const auto& entry : best.stops) route.stops.insert(route.stops.end() - 1, entry.second);
  for (int task : best.tasks) {
    if (robot.must_watch[task]) route.watched.push_back(task);
  }
  return best.tasks;
}

}  // namespace search
