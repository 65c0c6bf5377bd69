#include "forest.hpp"

#include <algorithm>
#include <cmath>
#include <limits>
#include <numeric>

namespace search {

namespace {

constexpr float FAR = std::numeric_limits<float>::max();
constexpr double LAST_STEP = 0.01;  // as a share of the first
constexpr float MOMENTUM = 0.6f;

}  // namespace

Forest::Forest(int starts, std::vector<float> edge_weights, std::vector<float> exit_weights,
               double known)
    : starts_(starts),
      known_(known),
      greatest_bound_(-FAR),
      edges_(std::move(edge_weights)),
      exits_(std::move(exit_weights)),
      potentials_(size(), 0),
      best_potentials_(potentials_),
      direction_(potentials_),
      parents_(size(), NONE),
      keys_(size()),
      surplus_(size()) {}

// Prim's algorithm, and the lightest exits. Returns the bound that they give.
double Forest::span() {
  std::vector<int> open(size() - starts_);
  std::iota(open.begin(), open.end(), starts_);
  std::fill(keys_.begin(), keys_.end(), FAR);
  order_.clear();
  const auto join = [&](int vertex) {  // returns the place in `open` of the next to join
    order_.push_back(vertex);
    int nearest = 0;
    float least = FAR;
    for (int k = 0; k < count(open); ++k) {
      const int other = open[k];
      if (const float key = weight(vertex, other); key < keys_[other]) {
        keys_[other] = key;
        parents_[other] = vertex;
      }
      if (keys_[other] < least) {
        least = keys_[other];
        nearest = k;
      }
    }
    return nearest;
  };
  int nearest = 0;
  for (int start = 0; start < starts_; ++start) nearest = join(start);
  double bound = 0;
  for (int vertex = 0; vertex < size(); ++vertex) {
    surplus_[vertex] = -1;  // for a vertex that is no start, after the edge to its parent
    bound -= potentials_[vertex] * (vertex < starts_ ? 1 : 2);
  }
  while (!open.empty()) {
    const int vertex = open[nearest];
    open.erase(open.begin() + nearest);
    bound += keys_[vertex];
    ++surplus_[parents_[vertex]];
    nearest = join(vertex);
  }
  std::vector<std::pair<float, int>> exits;
  for (int vertex = 0; vertex < size(); ++vertex) {
    exits.push_back({exits_[vertex] + potentials_[vertex], vertex});
  }
  std::partial_sort(exits.begin(), exits.begin() + starts_, exits.end());
  for (int k = 0; k < starts_; ++k) {
    bound += heaviest_exit_ = exits[k].first;
    ++surplus_[exits[k].second];
  }
  return bound;
}

bool Forest::ascend() {
  const double bound = span();
  if (bound > greatest_bound_) {
    greatest_bound_ = bound;
    best_potentials_ = potentials_;
  }
  double norm = 0;
  for (int vertex = 0; vertex < size(); ++vertex) {
    direction_[vertex] = MOMENTUM * direction_[vertex] + surplus_[vertex];
    norm += direction_[vertex] * direction_[vertex];
  }
  if (++steps_ == STEPS || norm < 1 || bound >= known_) {
    potentials_ = best_potentials_;
    span();
    return true;
  }
  const double share = std::pow(LAST_STEP, 1.0 * steps_ / STEPS);
  const auto length = static_cast<float>(share * (known_ - bound) / norm);
  for (int vertex = 0; vertex < size(); ++vertex)
    potentials_[vertex] += length * direction_[vertex];
  return false;
}

// The new edge takes the place of the heaviest on the path between its ends. The starts count as
// one.
std::vector<float> Forest::nearness(int vertex) const {
  std::vector<float> heaviest(size(), FAR);
  int top = vertex;
  for (heaviest[top] = -FAR; top >= starts_; top = parents_[top]) {
    heaviest[parents_[top]] = std::max(heaviest[top], keys_[top]);
  }
  std::vector<float> found(size() + 1);
  for (int other : order_) {
    if (other < starts_) {
      heaviest[other] = heaviest[top];
    } else if (heaviest[other] == FAR) {
      heaviest[other] = std::max(heaviest[parents_[other]], keys_[other]);
    }
    found[other] = heaviest[other] == -FAR ? FAR : weight(vertex, other) - heaviest[other];
  }
  found.back() = std::max(exits_[vertex] + potentials_[vertex] - heaviest_exit_, 0.0f);
  return found;
}

}  // namespace search
