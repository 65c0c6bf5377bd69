#include "sieve.hpp"

#include <cmath>

namespace frontier {

namespace {

// In eighths: how many times its lead a node may spend on a repair.
constexpr int STRETCHES[COARSEST + 1] = {8, 8, 9, 10, 12, 14, 16, 20, 24, 32, 64, 256, 1 << 20};
constexpr int MOST_HANDICAP = 64;  // the stretch from which handicaps grow no further
constexpr int LANES = 16;

typedef std::int16_t Lanes __attribute__((vector_size(LANES)));
struct Signature {
  Lanes low, high;
};

bool is_nowhere_above(const Signature& first, const Signature& second) {
  const Lanes above = (first.low > second.low) | (first.high > second.high);
  std::uint64_t words[2];
  std::memcpy(words, &above, sizeof words);
  return !(words[0] | words[1]);
}

struct Ranked {
  Weight weight;
  const Node* node;
};

// Lightest first. Best plans seldom have many routes side by side, so a coarse sieve gives each
// node a handicap that grows with the cubes of its surpluses.
std::vector<Ranked> rank(const std::vector<Node>& nodes, const Repair& repair, int stretch) {
  const double unit =
      static_cast<double>(repair.diameter()) * (std::min(stretch, MOST_HANDICAP) - 8) / 512;
  std::vector<Ranked> ranked;
  ranked.reserve(nodes.size());
  for (const Node& node : nodes) {
    int cubes = 0;
    for (int slot = 0; unit > 0 && slot < repair.slots(); ++slot) {
      const int surplus = std::abs(node.boundary.surplus[slot]);
      cubes += surplus * surplus * surplus;
    }
    const double handicap = std::min(unit * cubes, static_cast<double>(NO_WAY));
    ranked.push_back({node.weight + (cubes ? static_cast<Weight>(handicap) : 0), &node});
  }
  std::sort(ranked.begin(), ranked.end(), [](auto& a, auto& b) { return a.weight < b.weight; });
  return ranked;
}

// A quick test that rules out most pairs. Take prices for surplus such that no path gains more than
// it weighs: a dual solution of the transport problem. Then a node can make another needless only
// if its weight plus the price of its surplus is no greater. A signature has that sum for 16 sets
// of prices. Its rounding can only keep a needless node, never drop a needed one.
class Signer {
 public:
  Signer(const std::vector<Ranked>& nodes, const Repair& repair, int stretch)
      : slots_(repair.slots()), lightest_(nodes.front().weight) {
    const auto distance = [&](int from, int to) {
      return static_cast<double>(std::min(repair.distance(from, to), repair.diameter()));
    };
    double prices[MOST_PLACES][LANES] = {}, dearest = 0;
    for (int lane = 0; lane < std::min(2 * slots_, LANES); ++lane) {
      const int pole = lane / 2 * std::max(slots_, LANES / 2) / (LANES / 2);
      double shift = 0;  // so that coming to rest gains nothing either
      for (int slot = 0; slot < slots_; ++slot) {
        prices[slot][lane] = lane % 2 ? distance(slot, pole) : -distance(pole, slot);
        shift = std::max(shift, prices[slot][lane] - static_cast<double>(repair.to_rest(slot)));
      }
      for (int slot = 0; slot < slots_; ++slot) {
        prices[slot][lane] = (prices[slot][lane] - shift) * 8 / stretch;
        dearest = std::max(dearest, std::abs(prices[slot][lane]));
      }
    }
    int most_units = 0;
    for (const auto& [weight, node] : nodes) {
      int units = 0;
      for (int slot = 0; slot < slots_; ++slot) units += std::abs(node->boundary.surplus[slot]);
      most_units = std::max(most_units, units);
    }
    const auto spread = static_cast<double>(nodes.back().weight - lightest_);
    scale_ = 32000 / (spread + dearest * std::max(most_units, 1) + 1);
    for (int slot = 0; slot < slots_; ++slot)
      for (int lane = 0; lane < LANES; ++lane)
        prices_[slot][lane] = static_cast<float>(prices[slot][lane] * scale_);
  }

  Signature sign(const Ranked& ranked) const {
    float sums[LANES];
    std::fill_n(sums, LANES, static_cast<double>(ranked.weight - lightest_) * scale_);
    for (int slot = 0; slot < slots_; ++slot)
      for (int lane = 0; lane < LANES; ++lane)
        sums[lane] += prices_[slot][lane] * ranked.node->boundary.surplus[slot];
    std::int16_t rounded[LANES];
    for (int lane = 0; lane < LANES; ++lane) rounded[lane] = static_cast<std::int16_t>(sums[lane]);
    Signature signature;
    std::memcpy(&signature, rounded, sizeof signature);
    return signature;
  }

 private:
  int slots_;
  Weight lightest_;
  double scale_;
  float prices_[MOST_PLACES][LANES];
};

// The nodes that stay and have one total surplus.
struct Shelf {
  std::vector<Signature> signatures;
  std::vector<Ranked> nodes;
};

}  // namespace

std::optional<std::vector<Node>> sieve(const std::vector<Node>& nodes, const Repair& repair,
                                       int coarseness, std::size_t width, Watch& watch) {
  const int stretch = STRETCHES[coarseness];
  watch.reserve(nodes.size() * sizeof(Ranked));
  const std::vector<Ranked> ranked = rank(nodes, repair, stretch);
  const Signer signer(ranked, repair, stretch);
  int least = nodes.front().boundary.total(), most = least;
  for (const Node& node : nodes) {
    least = std::min(least, node.boundary.total());
    most = std::max(most, node.boundary.total());
  }
  std::vector<Shelf> shelves(most - least + 1);

  const auto is_beaten = [&](const Ranked& next, const Signature& limit, int total, Weight spare) {
    const Shelf& shelf = shelves[total - least];
    watch.tick(shelf.nodes.size() / 16 + 1);
    for (std::size_t at = shelf.nodes.size(); at-- > 0;) {
      if (!is_nowhere_above(shelf.signatures[at], limit)) continue;
      const Weight lead = next.weight - shelf.nodes[at].weight;
      const Weight allowance = std::min(lead, NO_WAY / stretch) * stretch >> 3;
      if (repair.is_within(allowance, shelf.nodes[at].node->boundary, next.node->boundary, spare))
        return true;
    }
    return false;
  };

  std::vector<Node> kept;
  bool has_solvent = false;  // one that borrows no robots, and so fits every other piece
  for (const Ranked& next : ranked) {
    const int total = next.node->boundary.total();
    if (kept.size() >= width && coarseness == COARSEST && (has_solvent || total < 0)) continue;
    const Signature signature = signer.sign(next), limit{signature.low + 1, signature.high + 1};
    bool beaten = false;
    for (int rival = total; rival <= most && !beaten; ++rival)
      beaten = is_beaten(next, limit, rival, NO_WAY);
    for (int rival = total - 1; coarseness && rival >= std::max(least, 0) && !beaten; --rival)
      beaten = is_beaten(next, limit, rival, repair.diameter());
    if (beaten) continue;
    if (kept.size() >= width && coarseness < COARSEST) return std::nullopt;
    has_solvent |= total >= 0;
    watch.append(kept, *next.node);
    shelves[total - least].signatures.push_back(signature);
    shelves[total - least].nodes.push_back(next);
  }
  return kept;
}

}  // namespace frontier
