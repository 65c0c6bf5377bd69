#include "prune.hpp"

#include <algorithm>
#include <unordered_map>

namespace kernel {
namespace {

struct Entry {
  Index level;
  Index child[2];    // positions in the list of entries
  Weight weight[2];  // the weights of the branches
  Weight penalised[2];
  Weight below, above;  // of the lightest paths to the terminal and from the root
  Edge pruned;
};

// The nodes of a diagram, children first.
struct Listing {
  Index add(Index node) {
    if (node <= ONE) return node;
    if (const auto known = positions.find(node); known != positions.end()) return known->second;
    Entry entry{store.level(node), {}, {}, {}, MAX_WEIGHT, MAX_WEIGHT, NOTHING};
    for (const bool high : {false, true}) {
      const Edge branch = store.branch(node, entry.level, high);
      entry.child[high] = add(branch.node);
      entry.weight[high] = branch.weight;
      entry.penalised[high] = plus(branch.weight, high ? penalties[entry.level] : 0);
      entry.below =
          std::min(entry.below, plus(entry.penalised[high], entries[entry.child[high]].below));
    }
    entries.push_back(entry);
    return positions[node] = static_cast<Index>(entries.size() - 1);
  }

  const Store& store;
  const std::vector<Weight>& penalties;
  std::vector<Entry> entries{{TERMINAL_LEVEL, {}, {}, {}, MAX_WEIGHT, MAX_WEIGHT, NOTHING},
                             {TERMINAL_LEVEL, {}, {}, {}, 0, MAX_WEIGHT, {0, ONE}}};
  std::unordered_map<Index, Index> positions{};
};

}  // namespace

Edge prune(Store& store, Edge f, const std::vector<Weight>& penalties, Weight limit) {
  if (f.weight > limit) return NOTHING;
  Listing listing{store, penalties};
  const Index root = listing.add(f.node);
  std::vector<Entry>& entries = listing.entries;
  entries[root].above = f.weight;
  for (Index at = root; at > ONE; --at) {
    Entry& entry = entries[at];
    for (const bool high : {false, true}) {
      Entry& child = entries[entry.child[high]];
      const Weight reached = plus(entry.above, entry.penalised[high]);
      if (plus(reached, child.below) > limit)
        entry.child[high] = ZERO;
      else
        child.above = std::min(child.above, reached);
    }
  }
  for (Index at = ONE + 1; at <= root; ++at) {
    Entry& entry = entries[at];
    const auto branch = [&](bool high) {
      return scaled(entries[entry.child[high]].pruned, entry.weight[high]);
    };
    entry.pruned = store.make(entry.level, branch(false), branch(true));
  }
  return scaled(entries[root].pruned, f.weight);
}

}  // namespace kernel
