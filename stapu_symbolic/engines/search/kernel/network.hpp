// All that is known of one kind of robot, whatever the state of the mission.
#pragma once

#include <map>
#include <memory>
#include <mutex>
#include <vector>

#include "automaton.hpp"
#include "graph.hpp"

namespace search {

// An advance of a task, made at a *site*: a node with the letter, or a set of such nodes.
struct Option {
  int from, to, site;
  int deadline;  // the step by which the robot must be there, or NEVER
};

// The ways to do one task from one code, as stops at sites. See `advances`.
struct Recipe {
  std::vector<Option> options;
  int stages = 2;
  std::vector<std::vector<int>> arriving;  // by stage: the options that lead there
};

constexpr int REST = 0;  // the site of all nodes where the robot may rest

// What the labels do to the tasks. Nodes with equal effects share a number.
struct Labelling {
  std::vector<Table> tables;
  std::vector<int> effect_of_node;
  std::vector<std::vector<std::pair<int, int>>> effects;  // pairs of a task and its table
  std::vector<std::pair<int, int>> background;            // the effect of no label
  std::vector<int> codes;                                 // by task: how many; 0 to leave it out
};

class Network {
 public:
  // A letter on more than `most_sites` nodes has that many sites, each of several nodes.
  Network(Graph robot_graph, std::vector<int> node_places, const std::vector<int>& rests,
          const Labelling& labelling, int most_sites);

  // Finds the ways to some more sites. True once it has them all, which the rest here assumes.
  bool measure(Work allowed);
  bool is_measured() const { return count(ways_) == sites(); }

  int sites() const { return count(nodes_); }
  int tasks() const { return count(tasks_); }
  bool has_task(int task) const { return tasks_[task].automaton != nullptr; }
  const std::vector<int>& nodes(int site) const { return nodes_[site]; }
  bool is_wide(int site) const { return nodes_[site].size() > 1; }
  bool has_wide_sites() const { return has_wide_sites_; }
  const Ways& ways(int site) const { return ways_[site]; }
  bool is_at(int site, int node) const {
    return ways_[site].move[node] == NONE && ways_[site].length[node] == 0;
  }

  // Between sites. A way from a set of nodes starts at its best, so the length may be too low.
  const double* lengths_from(int site) const { return &outward_[index(site, 0)]; }
  const double* lengths_to(int site) const { return &inward_[index(site, 0)]; }
  double duration(int from, int to) const { return durations_[index(to, from)]; }

  // The fewest moves. These are known once some recipe has a deadline.
  int steps_from_node(int node, int site) const { return node_steps_[site][node]; }
  int steps(int from, int to) const { return site_steps_[index(to, from)]; }

  const Automaton& automaton(int task) const { return *tasks_[task].automaton; }
  int letter(int task, int node) const { return tasks_[task].letters[effect_of_node_[node]]; }
  const Recipe& recipe(int task, int code);

  // At `code * graph.size() + node`: whether the robot can complete the task and then rest.
  const std::vector<bool>& viable(int task);
  bool is_viable(int task, int code, int node) { return viable(task)[code * places.size() + node]; }

  const Graph graph;
  const std::vector<int> places;   // by node: the state of the robot's model
  std::vector<int> node_of_place;  // any one; NONE if there is none

 private:
  struct Reading {
    std::shared_ptr<const Automaton> automaton;
    std::vector<std::uint16_t> letters;   // by effect
    std::vector<std::vector<int>> sites;  // by letter
    std::map<int, Recipe> recipes;        // by code
    std::vector<bool> viable;
  };

  std::size_t index(int row, int column) const { return row * nodes_.size() + column; }
  void read_tasks(const Labelling& labelling);
  void place_sites(int most_sites);
  void fill_tables();
  void count_steps();

  std::mutex mutex_;  // for what `recipe` and `viable` work out on first use
  bool has_wide_sites_ = false;
  std::vector<int> effect_of_node_;
  std::vector<Reading> tasks_;
  std::vector<std::vector<int>> nodes_;  // by site
  std::vector<Ways> ways_;               // by site
  std::vector<double> outward_, inward_, durations_;
  std::vector<std::vector<int>> node_steps_;
  std::vector<int> site_steps_;
};

}  // namespace search
