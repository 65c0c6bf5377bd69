// Operations that build diagrams. An indicator is a diagram whose values are 0 and 1.
#pragma once

#include <utility>
#include <vector>

#include "store.hpp"

namespace kernel {

// Indicators to put in the place of variables, all at once.
struct Substitution {
  Index id;                                           // stands for it in the cache
  std::vector<std::pair<Index, Index>> replacements;  // (level, indicator), by level
};

struct Row {
  std::uint64_t bits;  // bit k is the value of the k-th level of the table
  Weight weight;
};

constexpr Weight UNBOUNDED = INT64_MAX;

// The greatest value of ln(f / g) where f is not 0, as a weight; UNBOUNDED if g is 0 there.
Weight excess(Store& store, Edge f, Edge g);

Edge maximum(Store& store, Edge f, Edge g);
Edge minimum(Store& store, Edge f, Edge g);
Edge add(Store& store, Edge f, Edge g);
Edge multiply(Store& store, Edge f, Edge g);
Edge choose(Store& store, Index indicator, Edge then, Edge otherwise);
Edge compose(Store& store, Edge f, const Substitution& substitution);
Edge support(Store& store, Edge f);  // the indicator of f > 0

// The sum, or the maximum, of f * g over some variables. `cube` indicates that they are all true.
Edge product_sum(Store& store, Edge f, Edge g, Index cube);
Edge product_max(Store& store, Edge f, Edge g, Index cube);

// The function that is 0 but in the given rows, which must differ. `levels` must increase.
Edge from_table(Store& store, const std::vector<Index>& levels, std::vector<Row> rows);

}  // namespace kernel
