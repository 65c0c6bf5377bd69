// A robot's graph, times its position in a route, times the automata that the route watches.
#pragma once

#include <algorithm>
#include <cstdint>
#include <vector>

#include "route.hpp"

namespace search {

inline std::uint64_t mixed(std::uint64_t hash, std::uint64_t value) {
  hash = (hash ^ value) * 0x9E3779B97F4A7C15u;
  return hash ^ hash >> 29;
}

// States are numbered as they are made, and the start is 0. The caller tells equal ones apart.
class Product {
 public:
  explicit Product(const Route& route) : route_(route), network_(route.network()) {
    for (int task : route.watched) {
      watched_.push_back({task, &network_.automaton(task), &network_.viable(task)});
      codes_.push_back(route.robot->codes[task]);
    }
    push(0, route.robot->start);
  }

  int size() const { return count(states_); }
  int node(int state) const { return states_[state].node; }
  int position(int state) const { return states_[state].position; }  // of the next stop

  // Makes the state that follows on arrival at the node. False if a task would have no chance.
  bool step(int state, int target) {
    const std::size_t first = codes_.size(), nodes = network_.graph.size();
    for (int k = 0; k < width(); ++k) {
      const Watched& task = watched_[k];
      const int after = task.automaton->step(code(state, k), network_.letter(task.number, target));
      if (!(*task.viable)[after * nodes + target]) {
        codes_.resize(first);
        return false;
      }
      codes_.push_back(after);
    }
    push(position(state), target);
    return true;
  }

  void drop_last() {
    states_.pop_back();
    codes_.resize(codes_.size() - width());
  }

  bool is_done(int state) const {
    return all([&](int k) { return code(state, k) == watched_[k].automaton->done(); });
  }
  bool covers(int state, int other) const {
    return all(
        [&](int k) { return watched_[k].automaton->covers(code(state, k), code(other, k)); });
  }
  bool is_same(int state, int other) const {
    return node(state) == node(other) && position(state) == position(other) &&
           all([&](int k) { return code(state, k) == code(other, k); });
  }
  std::uint64_t hash(int state) const {
    std::uint64_t result = mixed(mixed(1, node(state)), position(state));
    for (int k = 0; k < width(); ++k) result = mixed(result, code(state, k));
    return result;
  }

 private:
  struct State {
    int position, node;
  };
  struct Watched {
    int number;
    const Automaton* automaton;
    const std::vector<bool>* viable;
  };

  int width() const { return count(watched_); }
  int code(int state, int k) const { return codes_[state * watched_.size() + k]; }

  template <class Test>
  bool all(Test test) const {
    for (int k = 0; k < width(); ++k) {
      if (!test(k)) return false;
    }
    return true;
  }

  void push(int next, int target) {
    while (next < route_.size() && network_.is_at(route_.stops[next].site, target)) ++next;
    states_.push_back({next, target});
  }

  const Route& route_;
  Network& network_;
  std::vector<Watched> watched_;
  std::vector<State> states_;
  std::vector<int> codes_;
};

}  // namespace search
