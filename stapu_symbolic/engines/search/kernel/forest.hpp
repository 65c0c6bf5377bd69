// Held and Karp's relaxation (1971), for open routes from several starts. It only steers the
// search.
#pragma once

#include <vector>

#include "graph.hpp"

namespace search {

// Vertices below `starts` are starts, and the others are to be visited. Routes are a forest that
// hangs from the starts, with an *exit* for each start, in which a start has degree 1 and every
// other vertex degree 2. This drops the degrees, and puts a potential on each vertex in their
// place.
class Forest {
 public:
  static constexpr int STEPS = 100;

  // `edge_weights` is a symmetric matrix, row by row. `exit_weights` is by vertex.
  // `known` is the weight of some routes.
  Forest(int starts, std::vector<float> edge_weights, std::vector<float> exit_weights,
         double known);

  // One subgradient step of Polyak's size. True after the last, which the rest here assumes.
  bool ascend();
  float potential(int vertex) const { return potentials_[vertex]; }

  // Helsgaun's alpha-nearness: what the least forest gains in weight if it must have an edge from
  // this vertex. By the other vertex, and then for its exit.
  std::vector<float> nearness(int vertex) const;

 private:
  int size() const { return count(exits_); }
  float weight(int a, int b) const {
    return edges_[static_cast<std::size_t>(a) * size() + b] + potentials_[a] + potentials_[b];
  }
  double span();

  int starts_, steps_ = 0;
  double known_, greatest_bound_;
  std::vector<float> edges_, exits_, potentials_, best_potentials_, direction_;
  std::vector<int> order_, parents_;  // a parent comes before its children
  std::vector<float> keys_;           // the weight of the edge to the parent
  std::vector<int> surplus_;          // of the degree
  float heaviest_exit_ = 0;
};

}  // namespace search
