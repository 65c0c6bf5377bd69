// One robot in the joint state that the search starts from, and how it can do each task.
#pragma once

#include <memory>
#include <vector>

#include "network.hpp"

namespace search {

struct Start {
  std::shared_ptr<Network> network;
  int node;
  std::vector<std::pair<int, int>> codes;  // task and code, where that is not 0
};

struct Robot {
  int number;
  std::shared_ptr<Network> network;
  int start;                           // a node
  std::vector<int> codes;              // by task
  std::vector<const Recipe*> recipes;  // by task; null if it is not open to this robot
  std::vector<char> must_watch;        // by task: whether making its stops may not be enough
};

inline Robot make_robot(int number, const Start& start, const std::vector<int>& open_tasks) {
  Network& network = *start.network;
  const int tasks = network.tasks();
  Robot robot{number,
              start.network,
              start.node,
              std::vector<int>(tasks, 0),
              std::vector<const Recipe*>(tasks, nullptr),
              std::vector<char>(tasks, false)};
  for (auto [task, code] : start.codes) robot.codes[task] = code;
  for (int task : open_tasks) {
    if (!network.has_task(task)) continue;
    const Automaton& automaton = network.automaton(task);
    const int code = robot.codes[task];
    // A stop where the robot stands takes no step, so it must not count on reading that label.
    const int waited = automaton.step(code, network.letter(task, start.node));
    robot.must_watch[task] = !automaton.is_plain() || !automaton.covers(code, waited);
    const Recipe& recipe = network.recipe(task, code);
    const bool has_chance = robot.must_watch[task] ? network.is_viable(task, code, start.node)
                                                   : !recipe.options.empty();
    if (has_chance) robot.recipes[task] = &recipe;
  }
  return robot;
}

}  // namespace search
