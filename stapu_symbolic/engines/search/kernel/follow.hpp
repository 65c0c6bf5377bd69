// The best moves for a robot that keeps to its order of stops.
#pragma once

#include <vector>

#include "route.hpp"

namespace search {

struct Step {
  int node;
  int move;  // of the network's graph; NONE at an end
  std::vector<int> successors;
};

struct Limits {
  int states;     // of the product
  double excess;  // a greater one is of no interest
};

// For a move-or-fail robot: A* over the product, guided by the lengths of the legs that are left.
// A state is dropped if one as near has codes that cover its own. Fills `moves`, if given.
Verdict find_walk(const Route& route, Limits limits, Work& work, std::vector<int>* moves = nullptr);

// For a general robot: lists part of the product and solves it as an MDP. Fills `steps`, if given.
// They leave out the outcomes after which the robot cannot finish its route.
Verdict find_strategy(const Route& route, Limits limits, Work& work,
                      std::vector<Step>* steps = nullptr);

}  // namespace search
