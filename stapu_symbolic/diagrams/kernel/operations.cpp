// Each operation takes the weights out of its operands before it looks in the cache, so that one
// entry serves all multiples. Diagrams are read by index: making a node may move the table.
#include "operations.hpp"

#include <algorithm>
#include <cmath>

namespace kernel {
namespace {

// CHOOSE is last because its keys add the indicator's node to it.
enum Operation : Index {
  EXCESS = 1,
  MAXIMUM,
  MINIMUM,
  ADD,
  MULTIPLY,
  COMPOSE,
  SUPPORT,
  SUM_OUT,
  MAX_OUT,
  CHOOSE
};

// The cached step that the binary operations share: `recurse` on both branches of f and g.
template <typename Recurse>
Edge apply(Store& store, Operation operation, Edge f, Edge g, Recurse recurse) {
  const Weight common = std::min(f.weight, g.weight);
  f.weight = plus(f.weight, -common);
  g.weight = plus(g.weight, -common);
  const CacheKey key{operation, f.node, g.node, g.weight - f.weight};
  Edge result;
  if (!store.lookup(key, result)) {
    const Index top = std::min(store.level(f.node), store.level(g.node));
    const Edge low = recurse(store, store.branch(f, top, false), store.branch(g, top, false));
    const Edge high = recurse(store, store.branch(f, top, true), store.branch(g, top, true));
    result = store.remember(key, store.make(top, low, high));
  }
  return scaled(result, common);
}

Edge compose_from(Store& store, Edge f, const Substitution& substitution, std::size_t next) {
  const auto& replacements = substitution.replacements;
  const Index top = store.level(f.node);
  while (next < replacements.size() && replacements[next].first < top) ++next;
  if (next == replacements.size()) return f;

  const CacheKey key{COMPOSE, f.node, substitution.id, 0};
  Edge result;
  if (store.lookup(key, result)) return scaled(result, f.weight);
  const auto below = [&](bool high) {
    return compose_from(store, store.branch(f.node, top, high), substitution, next);
  };
  if (replacements[next].first == top) {
    const Index indicator = replacements[next].second;
    const Edge low = indicator == ONE ? NOTHING : below(false);
    result = choose(store, indicator, indicator == ZERO ? NOTHING : below(true), low);
  } else {
    const Edge low = below(false), high = below(true);
    const bool ordered = top < store.level(low.node) && top < store.level(high.node);
    result = ordered ? store.make(top, low, high)
                     : choose(store, store.make(top, NOTHING, {0, ONE}).node, high, low);
  }
  return scaled(store.remember(key, result), f.weight);
}

// Combines the branches of f * g at the variables of `cube`, without building that product.
// This is the matrix product of Bahar et al., "Algebraic decision diagrams and their applications".
template <Operation operation, Edge (*combine)(Store&, Edge, Edge)>
Edge abstract_product(Store& store, Edge f, Edge g, Index cube) {
  if (f.node == ZERO || g.node == ZERO) return NOTHING;
  if (cube == ONE) return multiply(store, f, g);
  const CacheKey key{operation, f.node, g.node, cube};
  Edge result;
  if (!store.lookup(key, result)) {
    const Index top = std::min({store.level(f.node), store.level(g.node), store.level(cube)});
    const Index rest = store.branch(cube, top, true).node;
    const auto below = [&](bool high) {
      return abstract_product<operation, combine>(store, store.branch(f.node, top, high),
                                                  store.branch(g.node, top, high), rest);
    };
    const Edge low = below(false), high = below(true);
    const bool is_kept = rest == cube;
    result = store.remember(key, is_kept ? store.make(top, low, high) : combine(store, low, high));
  }
  return scaled(result, plus(f.weight, g.weight));
}

using Rows = std::vector<Row>::iterator;

Edge from_rows(Store& store, const std::vector<Index>& levels, std::size_t k, Rows first,
               Rows end) {
  if (first == end) return NOTHING;
  if (k == levels.size()) return {first->weight, ONE};
  const Rows middle = std::partition(first, end, [k](const Row& r) { return !(r.bits >> k & 1); });
  const Edge low = from_rows(store, levels, k + 1, first, middle);
  return store.make(levels[k], low, from_rows(store, levels, k + 1, middle, end));
}

}  // namespace

Weight excess(Store& store, Edge f, Edge g) {
  if (f.node == ZERO) return -MAX_WEIGHT;
  if (g.node == ZERO) return UNBOUNDED;
  Edge result{0, ZERO};
  if (f.node != g.node && g.node != ONE) {  // the maximum below every node is 1
    const CacheKey key{EXCESS, f.node, g.node, 0};
    if (!store.lookup(key, result)) {
      const Index top = std::min(store.level(f.node), store.level(g.node));
      Weight most = -MAX_WEIGHT;
      for (const bool high : {false, true}) {
        if (most == UNBOUNDED) break;
        const Edge left = store.branch(f.node, top, high), right = store.branch(g.node, top, high);
        most = std::max(most, excess(store, left, right));
      }
      result = store.remember(key, {most, ZERO});
    }
  }
  if (result.weight == UNBOUNDED) return UNBOUNDED;
  return plus(result.weight, plus(g.weight, -f.weight));
}

Edge maximum(Store& store, Edge f, Edge g) {
  if (f.node == ZERO) return g;
  if (g.node == ZERO) return f;
  if (g.weight < f.weight || (g.weight == f.weight && g.node < f.node)) std::swap(f, g);
  if (f.node == g.node || f.node == ONE) return f;  // no value below a node is above 1
  return apply(store, MAXIMUM, f, g, maximum);
}

Edge minimum(Store& store, Edge f, Edge g) {
  if (f.node == ZERO || g.node == ZERO) return NOTHING;
  if (g.weight < f.weight) std::swap(f, g);
  if (f.node == g.node || f.node == ONE) return g;
  return apply(store, MINIMUM, f, g, minimum);
}

Edge add(Store& store, Edge f, Edge g) {
  if (f.node == ZERO) return g;
  if (g.node == ZERO) return f;
  if (g.weight < f.weight) std::swap(f, g);
  if (f.node != g.node) return apply(store, ADD, f, g, add);
  const double gain = std::log1p(factor_of(plus(g.weight, -f.weight)));
  return scaled(f, -std::llround(gain * WEIGHT_UNIT));
}

Edge multiply(Store& store, Edge f, Edge g) {
  if (f.node == ZERO || g.node == ZERO) return NOTHING;
  if (g.node < f.node) std::swap(f, g);
  if (f.node == ONE) return scaled(g, f.weight);
  return scaled(apply(store, MULTIPLY, {0, f.node}, {0, g.node}, multiply),
                plus(f.weight, g.weight));
}

Edge choose(Store& store, Index indicator, Edge then, Edge otherwise) {
  if (indicator == ONE || then == otherwise) return then;
  if (indicator == ZERO) return otherwise;
  if (then.node == ZERO) then.weight = otherwise.weight;
  if (otherwise.node == ZERO) otherwise.weight = then.weight;
  const Weight common = std::min(then.weight, otherwise.weight);
  then.weight = plus(then.weight, -common);
  otherwise.weight = plus(otherwise.weight, -common);
  const CacheKey key{CHOOSE + indicator, then.node, otherwise.node, otherwise.weight - then.weight};
  Edge result;
  if (!store.lookup(key, result)) {
    const Index top =
        std::min({store.level(indicator), store.level(then.node), store.level(otherwise.node)});
    const auto below = [&](bool high) {
      return choose(store, store.branch(indicator, top, high).node, store.branch(then, top, high),
                    store.branch(otherwise, top, high));
    };
    const Edge low = below(false), high = below(true);
    result = store.remember(key, store.make(top, low, high));
  }
  return scaled(result, common);
}

Edge compose(Store& store, Edge f, const Substitution& substitution) {
  return compose_from(store, f, substitution, 0);
}

Edge support(Store& store, Edge f) {
  if (f.node <= ONE) return {0, f.node};
  const CacheKey key{SUPPORT, f.node, 0, 0};
  Edge result;
  if (store.lookup(key, result)) return result;
  const Index top = store.level(f.node);
  const Edge low = support(store, store.branch(f.node, top, false));
  const Edge high = support(store, store.branch(f.node, top, true));
  return store.remember(key, store.make(top, low, high));
}

Edge product_sum(Store& store, Edge f, Edge g, Index cube) {
  return abstract_product<SUM_OUT, add>(store, f, g, cube);
}

Edge product_max(Store& store, Edge f, Edge g, Index cube) {
  return abstract_product<MAX_OUT, maximum>(store, f, g, cube);
}

Edge from_table(Store& store, const std::vector<Index>& levels, std::vector<Row> rows) {
  return from_rows(store, levels, 0, rows.begin(), rows.end());
}

}  // namespace kernel
